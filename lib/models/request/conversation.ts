// Rewrites of a conversation that suit it to a server, whatever the protocol.

import type { ResponseFormat } from "@/lib/engine/effects";
import type { LlmMessage } from "@/lib/protocol/messages";

type UserMessage = Extract<LlmMessage, { type: "UserMessage" }>;

const GO_ON = "Continue.";
const RESULTS_SEEN = "I have the tool results.";

/** An empty `source` means that no name is left to send beside the text. */
export function unnamed(content: UserMessage["content"]): UserMessage {
  return { type: "UserMessage", source: "", content };
}

/** Moves the speaker's name into the text. */
export function withNameInText({ source, content }: UserMessage): UserMessage {
  if (!source) return unnamed(content);
  const prefix = `${source} said:\n`;
  if (typeof content === "string") return unnamed(prefix + content);
  const [first, ...rest] = content;
  return unnamed(typeof first === "string" ? [prefix + first, ...rest] : [prefix, ...content]);
}

function isSystem(message: LlmMessage): boolean {
  return message.type === "SystemMessage";
}

export function systemTextOf(messages: LlmMessage[]): string {
  return messages
    .filter(isSystem)
    .map(({ content }) => content)
    .join("\n")
    .trimEnd();
}

export function withLeadingSystemMessage(messages: LlmMessage[]): LlmMessage[] {
  const [content, others] = [systemTextOf(messages), messages.filter((message) => !isSystem(message))];
  return content ? [{ type: "SystemMessage", content }, ...others] : others;
}

/** Neighbours are merged where they stand, as in AutoGen. Scattered ones, which AutoGen refuses, go first. */
export function withOneSystemMessage(messages: LlmMessage[]): LlmMessage[] {
  const first = Math.max(0, messages.findIndex(isSystem));
  const areNeighbours = messages.slice(first, messages.findLastIndex(isSystem)).every(isSystem);
  const start = areNeighbours ? first : 0;
  return [...messages.slice(0, start), ...withLeadingSystemMessage(messages.slice(start))];
}

export function withSystemAsUser(messages: LlmMessage[]): LlmMessage[] {
  return messages.map((message) => (message.type === "SystemMessage" ? unnamed(message.content) : message));
}

/** Adds the demand for JSON to the instructions, for a server that cannot enforce it. */
export function withFormatInText(messages: LlmMessage[], format: ResponseFormat): LlmMessage[] {
  const shape = format.type === "json_schema" ? ` It must fit this JSON Schema: ${JSON.stringify(format.schema)}` : "";
  const content = `Give your final answer as one JSON object, with no other text.${shape}`;
  return withLeadingSystemMessage([...messages, { type: "SystemMessage", content }]);
}

/** Claude refuses a closing assistant message that ends in white space. */
export function withTrimmedEnding(messages: LlmMessage[]): LlmMessage[] {
  const last = messages.at(-1);
  if (last?.type !== "AssistantMessage" || typeof last.content !== "string") return messages;
  return messages.with(-1, { ...last, content: last.content.trimEnd() });
}

function merge(before: LlmMessage | undefined, after: LlmMessage): LlmMessage | undefined {
  if (before?.type === "UserMessage" && after.type === "UserMessage") {
    const parts = [before, after].map((message) => withNameInText(message).content);
    return unnamed(parts.every((part) => typeof part === "string") ? parts.join("\n\n") : parts.flat());
  }
  if (before?.type !== "AssistantMessage" || after.type !== "AssistantMessage") return undefined;
  if (typeof before.content !== "string") return undefined;
  if (typeof after.content === "string") return { ...after, content: `${before.content}\n\n${after.content}` };
  return { ...after, thought: [before.content, after.thought].filter(Boolean).join("\n\n") };
}

/**
 * After the system message, the user speaks first and last, and never twice running. Tool calls and their results
 * count as part of the assistant's turn, which has to end in words before the user speaks again.
 */
export function withAlternatingTurns(messages: LlmMessage[]): LlmMessage[] {
  const turns: LlmMessage[] = [];
  for (const message of withLeadingSystemMessage(messages)) {
    const before = turns.at(-1);
    const merged = merge(before, message);
    if (merged) turns.pop();
    else if (message.type === "AssistantMessage" && (!before || isSystem(before))) turns.push(unnamed(GO_ON));
    else if (message.type === "UserMessage" && before?.type === "FunctionExecutionResultMessage") {
      turns.push({ type: "AssistantMessage", source: "", content: RESULTS_SEEN, thought: null });
    }
    turns.push(merged ?? message);
  }
  const last = turns.at(-1);
  return !last || isSystem(last) || last.type === "AssistantMessage" ? [...turns, unnamed(GO_ON)] : turns;
}
