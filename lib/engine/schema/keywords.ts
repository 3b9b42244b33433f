// The keywords of JSON Schema that hold no other schema. Each function gives the problem, or false if there is none.
// Recorded runs hold these sentences, so rewording one makes their replay differ.
import { format as FORMATS, validate } from "@cfworker/json-schema";
import type { Json, JsonObject } from "@/lib/base/json";
import { type ExactJson, isExactObject } from "@/lib/base/json/exact";
import { spendOnJson, spendOnText, spendSteps } from "@/lib/base/step-limit";
import { isWebAddress } from "@/lib/base/web-address";

export type Finding = string | false;

/** The same text for equal values. A schema's own numbers are rounded, so `rounds` rounds a long integer too. */
export function identityOf(value: ExactJson | undefined, rounds = false): string {
  spendSteps(2);
  if (Array.isArray(value)) return `[${value.map((item) => identityOf(item, rounds))}]`;
  if (isExactObject(value)) {
    const keys = Object.keys(value).sort();
    return `{${keys.map((key) => `${identityOf(key)}:${identityOf(value[key], rounds)}`)}}`;
  }
  if (typeof value === "bigint") return String(rounds ? Number(value) : value);
  return spendOnText(JSON.stringify(value ?? null));
}

function typeOf(value: ExactJson): string {
  if (value === null || (typeof value === "number" && !Number.isFinite(value))) return "null";
  return Array.isArray(value) ? "array" : typeof value === "bigint" ? "number" : typeof value;
}

export function typeProblem(value: ExactJson, { type }: JsonObject): Finding {
  if (type === undefined) return false;
  const [actual, allowed] = [typeOf(value), Array.isArray(type) ? spendOnJson(type) : [type]];
  const isInteger = typeof value === "bigint" || Number.isInteger(value);
  const fits = allowed.includes(actual) || (isInteger && allowed.includes("integer"));
  return !fits && `Expected "${allowed.join('", "')}", not ${actual}.`;
}

export function constProblem(value: ExactJson, { const: wanted }: JsonObject): Finding {
  const fits = wanted === undefined || identityOf(value, true) === identityOf(wanted);
  return !fits && `It does not match ${JSON.stringify(wanted)}.`;
}

export function compileEnum(choices: Json[]): (value: ExactJson) => Finding {
  const identities = new Set(choices.map((choice) => identityOf(choice)));
  const problem = `It does not match any of ${JSON.stringify(choices)}.`;
  return (value) => !identities.has(identityOf(value, true)) && problem;
}

export function repeatProblem(items: ExactJson[]): Finding {
  const firsts = new Map<string, number>();
  let repeat: [number, number] | undefined;
  for (const [index, item] of items.entries()) {
    const identity = identityOf(item);
    const first = firsts.get(identity);
    if (first === undefined) firsts.set(identity, index);
    else if (!repeat || first < repeat[0]) repeat = [first, index];
  }
  return repeat !== undefined && `Duplicate items at indexes ${repeat.join(" and ")}.`;
}

/** The library divides in decimal, so 0.3 is a multiple of 0.1. */
function isMultiple(value: number, multipleOf: number): boolean {
  spendSteps(30);
  return validate(value, { multipleOf }, "2020-12", {}).valid;
}

export function numberProblems(value: number, schema: JsonObject): Finding[] {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = schema;
  return [
    value < Number(minimum) && `${value} is less than ${minimum}.`,
    value > Number(maximum) && `${value} is greater than ${maximum}.`,
    value <= Number(above) && `${value} is less than ${above}.`,
    value >= Number(below) && `${value} is greater than or equal to ${below}.`,
    typeof multipleOf === "number" && !isMultiple(value, multipleOf) && `${value} is not a multiple of ${multipleOf}.`,
  ];
}

export function lengthProblems(text: string, { minLength, maxLength }: JsonObject): Finding[] {
  if (minLength === undefined && maxLength === undefined) return [];
  const { length } = spendOnText(text).replace(/[\u{10000}-\u{10ffff}]/gu, "_");
  return [
    length < Number(minLength) && `String is too short (${length} < ${minLength}).`,
    length > Number(maxLength) && `String is too long (${length} > ${maxLength}).`,
  ];
}

export function hasFormat(text: string, format: string): boolean {
  if (!Object.hasOwn(FORMATS, format)) return true;
  spendSteps(10 + text.length / 4);
  // The library's expression for `url` takes exponential time.
  if (format === "url") return !/\s/.test(text) && isWebAddress(text.replace(/^ftp:/i, "http:"));
  // Pydantic takes a time without its offset, which the standard demands.
  const spellings = format.endsWith("time") ? [text, `${text}Z`] : [text];
  return spellings.some((spelling) => FORMATS[format]?.(spelling));
}
