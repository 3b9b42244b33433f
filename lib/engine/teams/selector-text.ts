// What the model that picks a speaker reads, and how its reply is read.

import { normalized } from "@/lib/base/normalize";
import { pythonRepr } from "@/lib/base/python-text";
import type { LlmMessage } from "@/lib/protocol/messages";
import { displayText } from "../message-text";

type MessageWithSource = Extract<LlmMessage, { source: string }>;

/** Python's `str()` of the content, with a marker where it would print an image's address in memory. */
function contentText(message: MessageWithSource): string {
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

function scripts(...names: string[]): string {
  return `[${names.map((name) => String.raw`\p{scx=${name}}`).join("")}]`;
}

/** These put no space between words, or none before a particle. */
const UNSPACED = scripts("Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar");
/** These join "and", "to" and "the" to the front of a name. */
const PREFIXING = scripts("Arabic", "Hebrew");
/** A vowel sign belongs to its word. */
const LETTER = String.raw`(?:\p{M}|(?!${UNSPACED})${WORD_CHARACTER})`;
const NAME_START = `(?:(?<!${LETTER})|(?=${UNSPACED}|${PREFIXING}))`;
const NAME_END = String.raw`(?:(?!${LETTER})|(?<=${UNSPACED})(?!\p{M}))`;

/** The name as it is, with spaces for underscores, and with those escaped for Markdown. */
function spellingsOf(name: string): string[] {
  return [name, name.replaceAll("_", " "), name.replaceAll("_", "\\_")];
}

function anyOf(texts: string[]): string {
  return `(?:${[...new Set(texts)].map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
}

/** Whether the name stands as a whole word, as AutoGen reads it. */
export function mentions(text: string, name: string): boolean {
  return new RegExp(`(?<!${WORD_CHARACTER})${anyOf(spellingsOf(name))}(?!${WORD_CHARACTER})`, "u").test(text);
}

/** The names in a text, by the word rules of its script. A name does not count where it is part of a longer one. */
export function namedIn(text: string, names: string[]): string[] {
  const longestFirst = names.toSorted((left, right) => right.length - left.length);
  const spellings = longestFirst.map((name) => spellingsOf(normalized(name)));
  const pattern = new RegExp(`${NAME_START}${anyOf(spellings.flat())}${NAME_END}`, "gu");
  const found = new Set(normalized(text).match(pattern));
  // A spelling that two names share counts for the first.
  return longestFirst.filter((_, index) => spellings[index]?.filter((spelling) => found.delete(spelling)).length);
}

/** What the model is told after it named nobody, several, or the one who just spoke. */
export function correction(mentioned: number, candidates: string[]): string {
  const list = pythonRepr(candidates);
  if (mentioned === 0) return `No valid name was mentioned. Answer with one of: ${list}.`;
  if (mentioned > 1) return `Expected exactly one name to be mentioned. Answer with just one of: ${list}.`;
  return `Repeated speaker is not allowed, so answer with one of: ${list}.`;
}
