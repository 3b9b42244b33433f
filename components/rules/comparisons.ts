// What the rule editor offers for a field, and what a comparison becomes when one of its parts is changed.

import {
  type Comparison,
  needsValue,
  OPERATORS,
  type Operator,
  type RuleValue,
  TURN_OPERATORS,
} from "@/lib/config/rules/rule";
import type { OutputField } from "./output-fields";

/** What a rule can look at. */
export interface RuleSubjects {
  /** Of the structured output of the agent whose message it tests. */
  fields: OutputField[];
  /** Those whose turns it can count. */
  agents: string[];
}

/** “After three rejections.” */
const STARTING_TURNS = 2;

const EMPTINESS = ["is_empty", "is_not_empty"] as const;
const EQUALITY = ["equals", "not_equals"] as const;
const CONTAINING = ["contains", "not_contains"] as const;

export function fieldOf({ field, turns }: Pick<Comparison, "field" | "turns">, fields: OutputField[]) {
  return turns === undefined ? fields.find(({ path }) => path === field) : undefined;
}

/** The most likely one comes first. */
export function operatorsFor(subject: Pick<Comparison, "field" | "turns">, fields: OutputField[]): readonly Operator[] {
  if (subject.turns !== undefined) return ["greater_than", ...TURN_OPERATORS.filter((op) => op !== "greater_than")];
  if (subject.field === undefined) return [...CONTAINING, ...EQUALITY, ...EMPTINESS];
  const field = fieldOf(subject, fields);
  if (field?.type === "array") return [...CONTAINING, ...EMPTINESS];
  if (field?.choices) return [...EQUALITY, ...EMPTINESS];
  if (field?.type === "number") return ["greater_than", "less_than", ...EQUALITY, ...EMPTINESS];
  if (field?.type === "string") return [...EQUALITY, ...CONTAINING, ...EMPTINESS];
  return field?.type === "object" ? EMPTINESS : OPERATORS;
}

/** The values to choose from, where a field has only a few. */
export function choicesFor(comparison: Comparison, fields: OutputField[]): RuleValue[] | undefined {
  return fieldOf(comparison, fields)?.choices;
}

export function takesNumber(comparison: Comparison, fields: OutputField[]): boolean {
  const { turns, op } = comparison;
  return (
    turns !== undefined || op === "greater_than" || op === "less_than" || fieldOf(comparison, fields)?.type === "number"
  );
}

/** What does not read as a number stays text, which may be a template. */
export function typedValue(text: string, isNumber: boolean): RuleValue {
  return isNumber && text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
}

export function withOperator({ value, ...comparison }: Comparison, op: Operator, fields: OutputField[]): Comparison {
  const changed = { ...comparison, op };
  if (!needsValue(op)) return changed;
  const [choices, isNumber] = [choicesFor(changed, fields), takesNumber(changed, fields)];
  if (choices) return { ...changed, value: value === undefined ? (choices[0] ?? "") : value };
  if (value === undefined) return { ...changed, value: changed.turns ? STARTING_TURNS : isNumber ? 0 : "" };
  return { ...changed, value: typeof value === "string" ? typedValue(value, isNumber) : value };
}

export function comparisonOf(subject: Pick<Comparison, "field" | "turns">, fields: OutputField[]): Comparison {
  const [op = "equals"] = operatorsFor(subject, fields);
  return withOperator({ ...subject, op }, op, fields);
}

/** On the field that is most likely to decide something, or else on the whole text. */
export function firstComparison({ fields }: RuleSubjects): Comparison {
  const field = fields.find(({ choices }) => choices) ?? fields[0];
  return comparisonOf(field ? { field: field.path } : {}, fields);
}
