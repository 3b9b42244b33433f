import { z } from "zod";
import type { Component } from "@/lib/config/component";
import { contextWindowOf } from "@/lib/config/kinds/models/model-info";
import { type ChatMessage, type LlmMessage, llmMessageSchema } from "@/lib/protocol/messages";
import { flattenParts, toUserMessage } from "../../message-text";

/** For a run that pinned no window, which one begun by an earlier release did not. */
const UNPINNED_WINDOW = 32_000;
/** A page or a history may fill about half of the window, at four characters a token. */
const CHARACTERS_PER_TOKEN_OF_WINDOW = 2;

export const historySchema = z.array(llmMessageSchema).default([]);

/** How many characters of history, or of one page, this model is sent. */
export function roomOf(client: Component): number {
  return (contextWindowOf(client) ?? UNPINNED_WINDOW) * CHARACTERS_PER_TOKEN_OF_WINDOW;
}

/** Surfers remember only text: every old screenshot would otherwise be sent again with each request. */
export function heard(message: ChatMessage): LlmMessage {
  const { content } = toUserMessage(message);
  const text = message.type === "MultiModalMessage" ? flattenParts(message.content) : String(content);
  return { content: text, source: message.source, type: "UserMessage" };
}

export function said(content: string, source: string): LlmMessage {
  return { content, thought: null, source, type: "AssistantMessage" };
}

/**
 * A request's messages: as much of the history as fits in `room`, with `situation` before the latest message.
 * The last thing that someone else said is always among them. A surfer that speaks twice in a row gets `situation`
 * last, since providers refuse a request that ends with the model's own words.
 */
export function conversationAround(situation: LlmMessage, history: LlmMessage[], room: number): LlmMessage[] {
  const request = history.findLast(({ type }) => type === "UserMessage");
  let [start, left] = [history.length - 1, room];
  for (; start > 0; start--) {
    left -= history[start - 1]?.content.length ?? 0;
    if (left < 0) break;
  }
  const kept = history.filter((message, index) => index >= start || message === request);
  return request && kept.at(-1) === request ? kept.toSpliced(-1, 0, situation) : [...kept, situation];
}
