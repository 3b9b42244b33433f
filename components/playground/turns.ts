// A run's events, folded into what the chat shows: turns, each a speaker with what they said and did.
import type { Json } from "@/lib/config/json";
import { type Image, isStructuredMessage, type Message, type ToolFile } from "@/lib/config/messages";
import { isMessage, type NumberedEvent } from "@/lib/config/run-events";
import { toolLink } from "../timeline/steps";

/** `link` is shared with the step in the timeline that made the item. */
export type Item = { id: string; link: string } & (
  | { kind: "text"; text: string; images?: Image[]; isPlain?: boolean }
  | { kind: "thought"; text: string }
  | { kind: "data"; value: Json }
  | { kind: "files"; files: ToolFile[] }
  | { kind: "handoff"; target: string }
  | { kind: "tool"; name: string; arguments: string; result?: { content: string; isError: boolean }; duration?: number }
);

export interface Turn {
  id: string;
  speaker: string;
  items: Item[];
}

type ToolItem = Extract<Item, { kind: "tool" }>;

function itemsOf(message: Message, id: string, runId: string): Item[] {
  const base = { id, link: message.id ?? id };
  if (isStructuredMessage(message)) return [{ ...base, kind: "data", value: message.content }];
  switch (message.type) {
    case "TextMessage":
    case "StopMessage":
    case "CodeGenerationEvent":
      return [{ ...base, kind: "text", text: message.content }];
    case "ToolCallSummaryMessage":
      return [{ ...base, kind: "text", text: message.content, isPlain: true }];
    case "CodeExecutionEvent":
      return [{ ...base, kind: "text", text: message.result.output, isPlain: true }];
    case "MultiModalMessage": {
      const text = message.content.filter((part) => typeof part === "string").join("\n");
      return [{ ...base, kind: "text", text, images: message.content.filter((part) => typeof part !== "string") }];
    }
    case "ThoughtEvent":
      return [{ ...base, kind: "thought", text: message.content }];
    case "HandoffMessage": {
      const isStock = message.content.startsWith("Transferred to ");
      const said: Item[] = isStock ? [] : [{ ...base, kind: "text", text: message.content }];
      return [...said, { ...base, id: `${id}:handoff`, kind: "handoff", target: message.target }];
    }
    case "ToolCallRequestEvent":
      return message.content.map((call, index) => ({
        id: `${id}:${index}`,
        link: toolLink(runId, call.id),
        kind: "tool",
        name: call.name,
        arguments: call.arguments,
      }));
    default:
      return [];
  }
}

export function turnsOf(runId: string, events: NumberedEvent[]): Turn[] {
  const turns: Turn[] = [];
  const tools = new Map<string, ToolItem>();
  const started = new Map<string, { link: string; agent: string; at: string }>();

  function add(speaker: string, items: Item[]): void {
    const [last, first] = [turns.at(-1), items[0]];
    for (const item of items) if (item.kind === "tool") tools.set(item.link, item);
    if (last?.speaker === speaker) last.items.push(...items);
    else if (first) turns.push({ id: first.id, speaker, items });
  }

  function settle(link: string, fields: Pick<ToolItem, "result" | "duration">): void {
    Object.assign(tools.get(link) ?? {}, fields);
  }

  for (const { seq, event } of events) {
    if (event.type === "ToolCallStarted") {
      started.set(event.call, { link: toolLink(runId, event.tool.call_id), agent: event.agent, at: event.at });
    } else if (event.type === "ToolCallFinished") {
      const { link = "", agent = "", at = "" } = started.get(event.call) ?? {};
      settle(link, {
        result: { content: event.content, isError: event.is_error },
        duration: Date.parse(event.at) - Date.parse(at),
      });
      if (event.files?.length) add(agent, [{ id: String(seq), link, kind: "files", files: event.files }]);
    } else if (event.type === "ToolCallExecutionEvent") {
      for (const { call_id, content, is_error } of event.content)
        settle(toolLink(runId, call_id), { result: { content, isError: is_error ?? false } });
    } else if (isMessage(event)) {
      add(event.source, itemsOf(event, String(seq), runId));
    }
  }
  return turns;
}
