// What the chat shows for one message.

import { type Json, type JsonObject, parseJson } from "@/lib/base/json";
import { withDigitStrings } from "@/lib/base/json/exact";
import type { ItemOutcome } from "@/lib/protocol/for-each";
import { type Image, isStructuredMessage, type Message, type ToolFile } from "@/lib/protocol/messages";
import { type Passage, passagesInResult, passagesOfMemory } from "@/lib/protocol/passages";
import type { CutReason, StubSource } from "@/lib/protocol/run-events";
import { isStepResult } from "@/lib/protocol/step-turns";

export interface ToolUse {
  kind: "tool";
  callId: string;
  name: string;
  arguments: string;
  bound?: JsonObject | undefined;
  result?: { content: string; isError: boolean };
  duration?: number;
  stubbed?: StubSource | undefined;
  approval?: "asked" | "given" | "refused" | undefined;
}

export type Content =
  | { kind: "text"; text: string; images?: Image[] }
  /** What a program wrote, which is not Markdown. */
  | { kind: "output"; text: string }
  | { kind: "thought"; text: string }
  | { kind: "data"; value: Json }
  | { kind: "files"; files: ToolFile[] }
  | { kind: "handoff"; target: string }
  | { kind: "memory"; passages: Passage[]; memories: string[] }
  /** A surfer's step, and the page or the file that it led to. */
  | { kind: "visit"; step: string; title: string; text: string; images?: Image[] }
  /** What the agents inside a team or a tool said to each other. */
  | { kind: "inner"; items: Item[] }
  /** A for-each of `count` items, and those that have started. */
  | { kind: "items"; count: number; runs: ItemRun[] }
  | { kind: "answers"; answers: Json[] }
  | ToolUse;

/** It is replaced by a copy whenever it or one of its items changes. */
export interface Turn {
  speaker: string;
  items: Item[];
  /** The milliseconds that its model and tool calls took. */
  duration: number;
}

/** One item of a for-each. It is replaced by a copy whenever it changes. */
export interface ItemRun {
  id: string;
  index: number;
  label: string;
  turns: Turn[];
  outcome?: ItemOutcome | undefined;
}

export type Item = Content & {
  /** Unique in the session. */
  id: string;
  speaker: string;
  /** What a click on it selects. */
  link: string;
  /** The event that a fork from here would keep last. */
  seq?: number | undefined;
  cut?: CutReason | undefined;
};

const WEB_PAGE = /(?:^|\n\n)The web browser is open to the page (?:\[(.*)\]\()?/;
const FILE_PAGE = /^Path: (.*)\n(?:.*\n){0,5}?Viewport position: Showing (.*)\n=+\n/;

function textContent(text: string): Content {
  const [header, path, position] = FILE_PAGE.exec(text) ?? [];
  if (!header) return { kind: "text", text };
  return { kind: "visit", step: `Showing ${position}`, title: path ?? "", text: text.slice(header.length) };
}

/** Larger results would be slow to draw as a table. */
const LONGEST_DRAWN = 30_000;

function resultContent(text: string): Content {
  const isData = text.length <= LONGEST_DRAWN && /^\s*[[{]/.test(text) && parseJson(text) !== undefined;
  return isData ? { kind: "data", value: withDigitStrings(text) } : { kind: "output", text };
}

function mixedContent(parts: (string | Image)[]): Content {
  const text = parts.filter((part) => typeof part === "string").join("\n");
  const images = parts.filter((part) => typeof part !== "string");
  const page = WEB_PAGE.exec(text);
  if (!page) return { kind: "text", text, images };
  const [step, rest] = [text.slice(0, page.index), text.slice(page.index).trim()];
  return { kind: "visit", step, title: page[1] || "Page text", text: rest, images };
}

export function contentsOf(message: Message): Content[] {
  if (isStructuredMessage(message)) return [{ kind: "data", value: message.content }];
  switch (message.type) {
    case "TextMessage":
      return [isStepResult(message) ? resultContent(message.content) : textContent(message.content)];
    case "StopMessage":
    case "CodeGenerationEvent":
      return [{ kind: "text", text: message.content }];
    case "ToolCallSummaryMessage": {
      const passages = passagesInResult(message.content);
      return [
        passages?.length ? { kind: "memory", passages, memories: [] } : { kind: "output", text: message.content },
      ];
    }
    case "CodeExecutionEvent":
      return [{ kind: "output", text: message.result.output }];
    case "MultiModalMessage":
      return [mixedContent(message.content)];
    case "ThoughtEvent":
      return [{ kind: "thought", text: message.content }];
    case "MemoryQueryEvent":
      return [{ kind: "memory", passages: passagesOfMemory(message.content), memories: [] }];
    case "HandoffMessage": {
      const isStock = message.content.startsWith("Transferred to ");
      const said: Content[] = isStock ? [] : [{ kind: "text", text: message.content }];
      return message.target ? [...said, { kind: "handoff", target: message.target }] : [];
    }
    case "ToolCallRequestEvent":
      return message.content.map(({ id, name, arguments: text }, index) => ({
        kind: "tool",
        callId: id,
        name,
        arguments: text,
        bound: message.teamwright?.bound[index],
      }));
    default:
      return [];
  }
}
