// What the model that picks a speaker reads, and how its reply is read.
import type { LlmMessage } from "@/lib/config/messages";
import { pythonRepr } from "@/lib/config/python-text";
import { displayText } from "../message-text";

type Spoken = Extract<LlmMessage, { source: string }>;

/** Python's `str()` of the content, with a marker where it would print an image's address in memory. */
function contentText(message: Spoken): string {
  if (typeof message.content === "string") return message.content;
  if (message.type === "UserMessage") {
    return `[${message.content.map((part) => (typeof part === "string" ? pythonRepr(part) : "<image>")).join(", ")}]`;
  }
  const { source, content } = message;
  return displayText({ source, content, models_usage: null, metadata: {}, type: "ToolCallRequestEvent" });
}

export function historyText(messages: LlmMessage[]): string {
  const spoken = messages.filter((message) => "source" in message);
  return spoken.map((message) => `${`${message.source}: ${contentText(message)}`.trimEnd()}\n\n`).join("\n");
}

const WORD_CHARACTER = String.raw`[\p{L}\p{N}_]`;

/** Whether the name stands as a whole word: as it is, with spaces for underscores, or with those escaped for Markdown. */
export function mentions(text: string, name: string): boolean {
  const spellings = [name, name.replaceAll("_", " "), name.replaceAll("_", "\\_")];
  const choices = spellings.map((spelling) => spelling.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return new RegExp(`(?<!${WORD_CHARACTER})(?:${choices})(?!${WORD_CHARACTER})`, "u").test(text);
}

/** What the model is told after it named nobody, several, or the one who just spoke. */
export function correction(mentioned: number, candidates: string[]): string {
  const list = pythonRepr(candidates);
  if (mentioned === 0) return `No valid name was mentioned. Answer with one of: ${list}.`;
  if (mentioned > 1) return `Expected exactly one name to be mentioned. Answer with just one of: ${list}.`;
  return `Repeated speaker is not allowed, so answer with one of: ${list}.`;
}
