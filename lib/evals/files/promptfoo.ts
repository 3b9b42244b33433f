// The checks of promptfoo, as a cell or a list of tests has them. Code is never run, and no other file is read.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import type { Check } from "@/lib/config/evals/checks";
import { MAX_CASE_FILE_BYTES } from "./limits";
import { badRow, cellText, type Field } from "./rows";

/** `[not-]type[(threshold)][:value]` */
const CELL = /^([a-z][a-z0-9-]+)(?:\(([\d.]+)\))?(?::(.*))?$/s;
/** The types that stand without a value. Any other lone word is a text. */
const BARE_TYPE = /^(not-)?((is|contains|context|perplexity)-|(answer-relevance|moderation|perplexity|guardrails)$)/;
const TEMPLATE = /\{\{|\{%/;
const VARIABLE = /\{\{\s*(\w+)\s*\}\}/g;

const literalPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Undefined for a check that we cannot make. */
function translate(written: string, value: Json, threshold: number): Check[] | undefined {
  const type = written.replace(/^not-/, "");
  const not = type !== written && { not: true };
  const text = cellText(value);
  const matches = (pattern: string): Check => ({
    type: "matches",
    pattern,
    ...(type.startsWith("icontains") && { ignoreCase: true }),
    ...not,
  });
  if (type === "cost" && !not && threshold >= 0) return [{ type: "max_cost", limit: threshold }];
  if (type === "latency" && !not && threshold > 0) return [{ type: "max_seconds", limit: threshold / 1000 }];
  if (!text) return undefined;
  const parts = (Array.isArray(value) ? value.map(cellText) : text.split(",").map((part) => part.trim()))
    .filter(Boolean)
    .map(literalPattern);
  switch (type) {
    case "equals":
      return [{ type: "equals", text, ...not }];
    case "contains":
    case "icontains":
      return [matches(literalPattern(text))];
    case "contains-any":
    case "icontains-any":
      return parts.length ? [matches(parts.join("|"))] : undefined;
    case "contains-all":
    case "icontains-all":
      return parts.length && !not ? parts.map(matches) : undefined;
    case "starts-with":
      return [matches(`^${literalPattern(text)}`)];
    case "regex":
      return [matches(text)];
    case "grade":
    case "llm-rubric":
    case "model-graded-closedqa":
      return not ? undefined : [{ type: "rubric", text }];
    case "factuality":
    case "model-graded-factuality":
      return not ? undefined : [{ type: "rubric", text: `The answer agrees with these facts: ${text}` }];
    default:
      return undefined;
  }
}

function withVariables(text: string, variables: Field[]): string {
  let added = 0;
  return text.replace(VARIABLE, (whole, name) => {
    const value = cellText(variables.find(([key]) => key === name)?.[1] ?? whole);
    added += value.length;
    if (added > MAX_CASE_FILE_BYTES)
      throw badRow("a check grows too long once its variables are filled in; shorten it");
    return value;
  });
}

function checksOf(assertion: JsonObject, source: string, variables: Field[]): Check[] {
  const { type, value = null, threshold, transform } = assertion;
  const filled = typeof value === "string" ? withVariables(value, variables) : value;
  const name = cellText(type) || "assert";
  // Each of these would make the check mean something else than its text.
  const obstacle = transform
    ? "a transform"
    : [value].flat().some((part) => /^(file:\/\/|package:)/.test(cellText(part)))
      ? "a file"
      : TEMPLATE.test(cellText(filled)) && "a template";
  if (obstacle) return [{ type: "unknown", name: `${name} with ${obstacle}`, source }];
  return translate(name, filled, Number(threshold ?? Number.NaN)) ?? [{ type: "unknown", name, source }];
}

/** A cell of an `__expected` column. Bare text means equals. */
export function checksOfCell(cell: string, variables: Field[]): Check[] {
  const [, type = "", threshold, value] = CELL.exec(cell) ?? [];
  const isTyped = value === undefined ? threshold !== undefined || BARE_TYPE.test(type) : !value.startsWith("//");
  const assertion = isTyped
    ? { type, value: value?.trim(), threshold: threshold ?? (value?.trim() || undefined) }
    : { type: "equals", value: cell };
  return checksOf(assertion, cell, variables);
}

/** An item of `assert`. */
export function checksOfAssertion(assertion: Json, variables: Field[]): Check[] {
  return checksOf(isObject(assertion) ? assertion : {}, cellText(assertion), variables);
}

export function isPromptfooTest(test: JsonObject): boolean {
  return isObject(test.vars) || Array.isArray(test.assert);
}

/** A test as the row that promptfoo's CSV would have, with what `defaultTest` adds to it. */
export function fieldsOfTest(test: JsonObject, defaults: JsonObject): Field[] {
  const both = (key: string): JsonObject => Object.assign({}, ...[defaults[key], test[key]].filter(isObject));
  const { prefix, suffix, transform } = both("options");
  const assertions = [defaults.assert ?? [], test.assert ?? []].flat();
  const others = Object.keys(test).filter((key) => !["vars", "assert", "options"].includes(key));
  const fields = {
    ...both("vars"),
    ...Object.fromEntries(others.map((key) => [`__${key}`, getAt(test, [key])])),
    __prefix: prefix,
    __suffix: suffix,
    assert: assertions.map((assertion) => (transform && isObject(assertion) ? { transform, ...assertion } : assertion)),
  };
  return Object.entries(fields).filter((field): field is Field => field[1] !== undefined);
}
