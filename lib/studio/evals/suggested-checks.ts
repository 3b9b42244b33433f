// Checks that someone who looks at a run is likely to want. The run may have gone right or wrong, so a call is offered both ways.
import { isObject, type Json, type JsonObject, parseJson } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import type { Check } from "@/lib/config/evals/checks";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { linesOf } from "@/lib/evals/conversation";
import { isStructuredMessage } from "@/lib/protocol/messages";
import { isMessage, type StoredEvent } from "@/lib/protocol/run-events";

const MOST_OF_A_KIND = 4;
/** A longer text is hardly ever the same twice. */
const LONGEST_VALUE = 40;

interface Call {
  name: string;
  args: JsonObject;
  result?: { content: string; is_error?: boolean | null | undefined };
}

/** The calls that the messages show, without those that hand off. */
export function callsIn(events: StoredEvent[]): Call[] {
  const calls: Call[] = [];
  const open = new Map<string, Call>();
  const handoffs = new Set<string | undefined>();
  for (const event of events) {
    if (event.type === "HandoffMessage") handoffs.add(event.content);
    for (const { id, name, arguments: text } of event.type === "ToolCallRequestEvent" ? event.content : []) {
      const args = parseJson(text);
      const call = { name, args: isObject(args) ? args : {} };
      calls.push(call);
      open.set(id, call);
    }
    for (const result of event.type === "ToolCallExecutionEvent" ? event.content : [])
      Object.assign(open.get(result.call_id) ?? {}, { result });
  }
  return calls.filter(({ result }) => !handoffs.has(result?.content));
}

function shortValues(object: Json | undefined): [string, string | number | boolean][] {
  return Object.entries(isObject(object) ? object : {})
    .flatMap(([name, value]): [string, string | number | boolean][] =>
      name && value !== undefined && typeof value !== "object" && String(value).length <= LONGEST_VALUE
        ? [[name, value]]
        : [],
    )
    .slice(0, MOST_OF_A_KIND);
}

/** `events` are those after the task. */
export function suggestedChecks(team: Component, events: StoredEvent[]): Check[] {
  const last = linesOf(events.filter(isMessage)).findLast(({ role }) => role === "team")?.message;
  const agents = allComponents(team).flatMap(({ component }) =>
    typeOf(component) === "agent" ? participantName(component) : [],
  );
  const calls = [...new Map(callsIn(events).map((call) => [call.name, call])).values()].filter(({ name }) => name);
  const fields = last && isStructuredMessage(last) ? shortValues(last.content) : [];
  return [
    ...(last && agents.length > 1 && agents.includes(last.source)
      ? [{ type: "agent" as const, name: last.source }]
      : []),
    ...fields.map(([field, value]): Check => ({ type: "field", field, op: "equals", value })),
    ...calls.slice(-MOST_OF_A_KIND).flatMap(({ name, args }): Check[] => {
      const values = shortValues(args);
      return [
        { type: "tool", name, ...(values.length && { arguments: Object.fromEntries(values) }) },
        { type: "tool", name, not: true },
      ];
    }),
  ];
}
