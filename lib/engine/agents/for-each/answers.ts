// Which message is an item's answer, and how the answers make a list.
import { TeamwrightError } from "@/lib/base/errors";
import { type Json, parseJson } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { forEachAgent } from "@/lib/config/kinds/agents/for-each";
import { isKind } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { ItemOutcome } from "@/lib/protocol/for-each";
import { isChatMessage, isStructuredMessage, type Message } from "@/lib/protocol/messages";
import { structuredJson } from "@/lib/protocol/structured-content";
import { isAside, stopWordsOf } from "../../asides";
import { modelText } from "../../message-text";

/** Gives the function that finds the answer in what a copy of `member` said. */
export function answerFinder(member: Component, speaker: string | undefined): (said: Message[]) => ItemOutcome {
  const stopWords = stopWordsOf(member);
  const forEaches = allComponents(member).flatMap(({ component }) =>
    isKind(component, forEachAgent) ? participantName(component) : [],
  );
  return (said) => {
    const candidates = said
      .filter(isChatMessage)
      .filter(({ source }) => (speaker ? source === speaker : source !== "user"));
    const message = candidates.findLast((candidate) => !isAside(candidate, stopWords)) ?? candidates.at(-1);
    if (!message) {
      throw new TeamwrightError(
        "run_failed",
        `It ended before ${speaker || "anyone"} had spoken, so it has no answer; check its stop condition and “Answer from”.`,
      );
    }
    if (isStructuredMessage(message)) return { answer: structuredJson(message), isJson: true };
    const answer = modelText(message);
    const isList = forEaches.includes(message.source) && Array.isArray(parseJson(answer));
    return isList ? { answer, isJson: true } : { answer };
  };
}

/** It is joined as text, so that long integers in structured output stay exact. */
export function listOf(outcomes: ItemOutcome[], items: Json[]): string {
  const entries = outcomes.map((outcome, index) => {
    if (outcome.error) return JSON.stringify({ failed: true, item: items[index], error: outcome.error.message });
    return outcome.isJson ? outcome.answer : JSON.stringify(outcome.answer);
  });
  return `[${entries.join(",")}]`;
}
