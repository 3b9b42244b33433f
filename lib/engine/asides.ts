// Tells the messages that can be an answer from those that only steer the conversation.
import { textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { NO_CODE } from "@/lib/config/kinds/agents/code-execution";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { ChatMessage } from "@/lib/protocol/messages";
import { modelText } from "./message-text";

export function stopWordsOf(team: Component): string[] {
  return allComponents(team).flatMap(({ component }) =>
    typeOf(component) === "termination" ? (textOf(component.config.text) ?? []) : [],
  );
}

/** A bare stop word is the answer only when nothing else was said. */
export function isBare(text: string, stopWords: string[]): boolean {
  const trimmed = text.trim();
  return !trimmed || stopWords.includes(trimmed.replace(/\.$/, ""));
}

/** So is a handoff, or a remark that there was no code to run. */
export function isAside(message: ChatMessage, stopWords: string[]): boolean {
  const text = modelText(message);
  return message.type === "HandoffMessage" || text === NO_CODE || isBare(text, stopWords);
}
