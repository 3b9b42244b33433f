// Rules in words, for the canvas, the timeline and messages.
import { textOf } from "@/lib/base/json";
import type { Component } from "../component";
import { type Comparison, needsValue, type Operator, type Rule, type SpeakerRule, USER, type When } from "./rule";

export const OPERATOR_WORDS: Record<Operator, string> = {
  equals: "is",
  not_equals: "is not",
  contains: "contains",
  not_contains: "does not contain",
  greater_than: "is more than",
  less_than: "is less than",
  is_empty: "is empty",
  is_not_empty: "is not empty",
};

const TURN_WORDS: Partial<Record<Operator, string>> = {
  not_equals: "other than ",
  greater_than: "more than ",
  less_than: "fewer than ",
};

/** What a comparison looks at. */
export function subjectOf({ field, turns }: Comparison): string {
  return turns === undefined ? field || "the text" : `turns of ${turns}`;
}

function comparisonSentence(comparison: Comparison): string {
  const { turns, op, value = "" } = comparison;
  if (turns !== undefined) return `${turns} has had ${TURN_WORDS[op] ?? ""}${value} ${value === 1 ? "turn" : "turns"}`;
  const start = `${subjectOf(comparison)} ${OPERATOR_WORDS[op]}`;
  if (!needsValue(op)) return start;
  return `${start} ${typeof value === "string" ? `“${value}”` : value}`;
}

/** Such as `verdict is “approve” and score is more than 7`. */
export function ruleSentence(rule: Rule): string {
  if ("op" in rule) return comparisonSentence(rule);
  const [parts, word] = "all" in rule ? [rule.all, " and "] : [rule.any, " or "];
  return parts.map((part) => ("op" in part ? ruleSentence(part) : `(${ruleSentence(part)})`)).join(word);
}

export function functionName({ config }: Component): string {
  return textOf(config.name) ?? /(?:def|function) +(\w+)/.exec(textOf(config.source_code) ?? "")?.[1] ?? "a function";
}

/** An edge's label, such as `if verdict is “approve”`, `otherwise` or `on error`. */
export function whenSentence(when: When): string {
  if (typeof when === "string") return when === "error" ? "on error" : when;
  return "function" in when ? `if ${functionName(when.function)} says so` : `if ${ruleSentence(when)}`;
}

/** Such as `After analyst, if done is true, planner speaks`. */
export function speakerSentence({ after, when, next = [], function: chooser }: SpeakerRule): string {
  const start = after === undefined ? "After anyone" : `After ${after === USER ? "the task" : after}`;
  const named = next.length === 1 ? `${next[0]} speaks` : `the model picks from ${next.join(", ")}`;
  return [start, when && `if ${ruleSentence(when)}`, chooser ? `${functionName(chooser)} picks` : named]
    .filter(Boolean)
    .join(", ");
}
