// Whether a rule holds. A value that is missing, or of a type that the operator cannot judge, matches nothing, not even
// a negated operator.
import { contains } from "@/lib/base/contains";
import { TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json } from "@/lib/base/json";
import { normalized } from "@/lib/base/normalize";
import { spendOnJson } from "@/lib/base/step-limit";
import type { TriedRule } from "@/lib/protocol/run-events";
import { type Comparison, needsValue, type Operator, type Rule } from "./rule";
import { ruleSentence, subjectOf } from "./sentence";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A step says `[]` when its query finds nothing. */
const EMPTY_TEXT = /^(\[\s*\]|\{\s*\}|null)?$/;
const LONGEST_SHOWN = 200;

/** What rules are tested against. */
export interface Facts {
  text: string;
  /** Undefined if the message holds no JSON. */
  data(): Json | undefined;
  turns(agent: string): number;
  fill(template: string): Json;
}

export type Verdict = Pick<TriedRule, "matched" | "values">;

export function numberIn(value: Json | undefined): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" && DECIMAL.test(value.trim()) ? Number(value) : undefined;
}

/** `a.b`, `a.0` and `a[0]`. */
export function fieldPath(field: string): string[] {
  return field.split(/[.[\]]/).filter(Boolean);
}

function isScalar(value: Json | undefined): value is string | number | boolean {
  return value !== undefined && typeof value !== "object";
}

function folded(value: string | number | boolean): string {
  return normalized(String(value)).trim().toLowerCase();
}

/** Two texts are compared as texts, so that “007” is not “7”. */
export function equalsValue(wanted: string | number | boolean): (actual: Json | undefined) => boolean {
  const [text, number] = [folded(wanted), numberIn(wanted)];
  return (actual) => {
    if (!isScalar(actual)) return false;
    const isNumeric = typeof actual === "number" || typeof wanted === "number";
    return isNumeric ? numberIn(actual) === number : folded(actual) === text;
  };
}

function isEmpty(value: Json | undefined): boolean {
  if (typeof value === "string") return EMPTY_TEXT.test(value.trim());
  return Array.isArray(value) || isObject(value) ? !Object.keys(value).length : (value ?? null) === null;
}

function compare(actual: Json | undefined, op: Operator, wanted: string | number | boolean): boolean {
  if (op === "greater_than" || op === "less_than") {
    const difference = (numberIn(actual) ?? Number.NaN) - (numberIn(wanted) ?? Number.NaN);
    return op === "greater_than" ? difference > 0 : difference < 0;
  }
  if (op === "equals" || op === "not_equals")
    return isScalar(actual) && equalsValue(wanted)(actual) === (op === "equals");
  if (Array.isArray(actual)) return actual.some(equalsValue(wanted)) === (op === "contains");
  const part = folded(wanted);
  return isScalar(actual) && part !== "" && contains(folded(actual), part) === (op === "contains");
}

/** Shortened JSON. */
export function shown(value: Json): string {
  const text = JSON.stringify(typeof value === "string" ? value.slice(0, LONGEST_SHOWN) : value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN).toWellFormed()}…` : text;
}

function wantedValue(comparison: Comparison, facts: Facts): string | number | boolean {
  const { op, value, turns } = comparison;
  const wanted = typeof value === "string" ? facts.fill(value) : value;
  const isNumeric = turns !== undefined || op === "greater_than" || op === "less_than";
  if (isScalar(wanted) && (!isNumeric || numberIn(wanted) !== undefined)) return wanted;
  throw new TeamwrightError(
    "run_failed",
    `The rule “${ruleSentence(comparison)}” got ${shown(wanted ?? null)} to compare with; give it ${isNumeric ? "a number" : "a text, a number, true or false"}.`,
  );
}

function subjectValue({ field, turns }: Comparison, facts: Facts): Json | undefined {
  if (turns !== undefined) return facts.turns(turns);
  if (!field) return facts.text;
  const own = getAt(facts.data(), [field]);
  return own === undefined ? getAt(facts.data(), fieldPath(field)) : own;
}

function evaluateComparison(comparison: Comparison, facts: Facts): Verdict {
  const { field, op, value } = comparison;
  const actual = spendOnJson(subjectValue(comparison, facts));
  const values = [{ subject: subjectOf(comparison), ...(actual !== undefined && { value: shown(actual) }) }];
  if (!needsValue(op)) {
    // Prose where JSON was expected does not say that a field is empty.
    const isReadable = !field || facts.data() !== undefined;
    return { matched: isReadable && isEmpty(actual) === (op === "is_empty"), values };
  }
  const wanted = wantedValue(comparison, facts);
  if (wanted !== value) values.push({ subject: String(value), value: shown(wanted) });
  return { matched: compare(actual, op, wanted), values };
}

/** It stops at the part that settles an `all` or an `any`. */
export function evaluate(rule: Rule, facts: Facts): Verdict {
  if ("op" in rule) return evaluateComparison(rule, facts);
  const [parts, settling] = "all" in rule ? [rule.all, false] : [rule.any, true];
  const values = new Map<string, Verdict["values"][number]>();
  const isSettled = parts.some((part) => {
    const verdict = evaluate(part, facts);
    for (const value of verdict.values) values.set(value.subject, value);
    return verdict.matched === settling;
  });
  return { matched: isSettled === settling, values: [...values.values()] };
}
