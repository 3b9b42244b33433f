// A conversation as the steps that a person would count: a message, a handoff, or one reply's tool calls with their results.
import { isObject, type JsonObject, parseJson } from "@/lib/base/json";
import { describeArguments } from "@/lib/config/evals/describe-check";
import type { Step } from "@/lib/config/evals/proof";
import { displayText } from "@/lib/engine/message-text";
import { withoutBound } from "@/lib/protocol/bound-arguments";
import { type FunctionCall, type FunctionResult, isChatMessage } from "@/lib/protocol/messages";
import { isMessage, type NumberedEvent } from "@/lib/protocol/run-events";
import { linesOf } from "./conversation";

/** Its `text` is whole. */
export interface RecordedStep extends Step {
  calls: FunctionCall[];
  results: FunctionResult[];
}

/** What the model wrote in vain for a bound argument is left out. */
function chosenPart(call: FunctionCall, bound: JsonObject | undefined): FunctionCall {
  const args = bound && parseJson(call.arguments);
  return isObject(args) ? { ...call, arguments: JSON.stringify(withoutBound(args, bound)) } : call;
}

function describeCall({ name, arguments: written }: FunctionCall): string {
  const args = parseJson(written);
  const words = isObject(args) ? describeArguments(args) : written;
  return words ? `${name} with ${words}` : name;
}

/** `runs` has the events of each run, oldest first. */
export function stepsOf(runs: NumberedEvent[][]): RecordedStep[] {
  const steps: (Omit<RecordedStep, "rest"> & { spent: typeof spent })[] = [];
  let spent = { tokens: 0, cost: 0, unpriced: 0 };
  for (const [run, events] of runs.entries()) {
    const lines = linesOf(events.map(({ event }) => event).filter(isMessage));
    const ofUser = new Set(lines.filter(({ role }) => role !== "team").map(({ message }) => message));
    const asked = new Map<string, FunctionCall[]>();
    const began = new Map<string, number>();
    for (const { seq: eventId, event } of events) {
      if (event.type === "ModelCallFinished" && event.usage) {
        const tokens = spent.tokens + event.usage.prompt_tokens + event.usage.completion_tokens;
        const unpriced = spent.unpriced + Number(event.cost === undefined);
        spent = { tokens, cost: spent.cost + (event.cost ?? 0), unpriced };
      }
      if (event.type === "ToolCallStarted" && !began.has(event.agent)) began.set(event.agent, eventId);
      if (!isMessage(event)) continue;
      const start = (event.type === "ToolCallExecutionEvent" && began.get(event.source)) || (event.id ?? eventId);
      began.delete(event.source);
      const step = { run, eventId, start, agent: event.source, calls: [], results: [], spent };
      const last = steps.at(-1);
      if (event.type === "ToolCallRequestEvent")
        asked.set(
          event.source,
          event.content.map((call, at) => chosenPart(call, event.teamwright?.bound[at])),
        );
      else if (event.type === "ToolCallExecutionEvent") {
        const calls = asked.get(event.source) ?? [];
        steps.push({ ...step, kind: "tool", text: calls.map(describeCall).join(", "), calls, results: event.content });
      } else if (!isChatMessage(event) || (event.type === "ToolCallSummaryMessage" && last?.kind === "tool")) continue;
      else if (ofUser.has(event)) steps.push({ ...step, kind: "user", text: displayText(event) });
      else if (event.type === "HandoffMessage") {
        // A model hands off by calling a tool, whose result is this message's text.
        if (last?.results.length === 1 && last.results[0]?.content === event.content) steps.pop();
        steps.push({ ...step, kind: "handoff", text: `Handed off to ${event.target}` });
      } else steps.push({ ...step, kind: "message", text: displayText(event) });
    }
  }
  return steps.map(({ spent: before, ...step }) => {
    const cost = spent.unpriced > before.unpriced ? null : spent.cost - before.cost;
    return { ...step, rest: { tokens: spent.tokens - before.tokens, cost } };
  });
}
