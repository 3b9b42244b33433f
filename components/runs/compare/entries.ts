// What a run said and did, in a form in which two runs can be compared: without ids, times or token counts.

import { parseExact, stringifyExact } from "@/lib/base/json/exact";
import { withBoundNote } from "@/lib/protocol/bound-arguments";
import { cutDetector } from "@/lib/protocol/cut-replies";
import { type Image, isStructuredMessage, type Message } from "@/lib/protocol/messages";
import { type CutReason, isMessage, type NumberedEvent, type StubSource } from "@/lib/protocol/run-events";
import { structuredJson } from "@/lib/protocol/structured-content";
import { toolTaskDetector } from "@/lib/protocol/tool-tasks";

export interface Entry {
  seq: number;
  kind: "text" | "data" | "call" | "result" | "handoff" | "end";
  /** Empty for the run's end. */
  speaker: string;
  /** A tool's name, or a handoff's target. */
  name?: string;
  text: string;
  images?: Image[];
  isError?: boolean;
  cut?: CutReason;
  stubbed?: StubSource | undefined;
}

type Content = Omit<Entry, "seq" | "speaker">;

/** Models differ in how they space the same arguments. */
function tidyArguments(text: string): string {
  try {
    return stringifyExact(parseExact(text), 1).replace(/\n\s*/g, " ");
  } catch {
    return text;
  }
}

function contentsOf(message: Message, stubbedCalls: Map<string, StubSource | undefined>): Content[] {
  if (isStructuredMessage(message)) return [{ kind: "data", text: structuredJson(message, 2) }];
  switch (message.type) {
    case "TextMessage":
    case "StopMessage":
    case "CodeGenerationEvent":
      return [{ kind: "text", text: message.content }];
    case "ToolCallSummaryMessage":
      return [{ kind: "data", text: message.content }];
    case "MultiModalMessage": {
      const text = message.content.filter((part) => typeof part === "string").join("\n");
      return [{ kind: "text", text, images: message.content.filter((part) => typeof part !== "string") }];
    }
    case "HandoffMessage":
      return [{ kind: "handoff", name: message.target, text: message.content }];
    case "ToolCallRequestEvent":
      return message.content.map((call, index) => ({
        kind: "call",
        name: call.name,
        text: withBoundNote(tidyArguments(call.arguments), message.teamwright?.bound[index]),
      }));
    case "ToolCallExecutionEvent":
      return message.content.map(({ name, call_id, content, is_error }) => ({
        kind: "result",
        name,
        text: content,
        isError: is_error === true,
        stubbed: stubbedCalls.get(call_id),
      }));
    case "CodeExecutionEvent":
      return [{ kind: "result", name: "code", text: message.result.output, isError: message.result.exit_code !== 0 }];
    default:
      return [];
  }
}

/** Agents that speak in one turn finish in any order, so their entries are put in the order of their names. */
export function entriesOf(events: NumberedEvent[]): Entry[] {
  const turnOf = new Map<string, string>();
  const turns: { name: string | undefined; entries: Entry[] }[] = [];
  const [callIds, stubbedCalls] = [new Map<string, string>(), new Map<string, StubSource | undefined>()];
  const cutOf = cutDetector();
  const isToolsTask = toolTaskDetector();
  for (const { seq, event } of events) {
    if (isToolsTask(event)) continue;
    const cut = cutOf(event);
    if (event.type === "ToolCallStarted") callIds.set(event.call, event.tool.call_id);
    if (event.type === "ToolCallFinished") stubbedCalls.set(callIds.get(event.call) ?? "", event.stubbed);
    if (event.type === "ModelCallStarted" || event.type === "ToolCallStarted") {
      // A call's name begins with its turn: `3:writer/r0/model`.
      const end = event.call.lastIndexOf(`:${event.agent}/`);
      if (end > 0) turnOf.set(event.agent, event.call.slice(0, end));
    } else if (event.type === "RunFinished") {
      const text = event.error?.message ?? event.stop_reason ?? "Finished.";
      turns.push({
        name: undefined,
        entries: [{ seq, kind: "end", speaker: "", text, isError: event.error !== null }],
      });
    } else if (isMessage(event)) {
      const [name, last] = [turnOf.get(event.source), turns.at(-1)];
      const entries = contentsOf(event, stubbedCalls).map((content) => ({
        ...content,
        seq,
        speaker: event.source,
        ...(cut && { cut }),
      }));
      if (name !== undefined && last?.name === name) last.entries.push(...entries);
      else turns.push({ name, entries });
    }
  }
  return turns.flatMap(({ entries }) => entries.sort((left, right) => left.speaker.localeCompare(right.speaker, "en")));
}
