// The shapes of rules: on a graph's edge, and in a selector team's list of speakers.
import { z } from "zod";
import { closestName } from "@/lib/base/closest-name";
import type { Component } from "../component";
import { componentSchema } from "../fields";

export const TURN_OPERATORS = ["equals", "not_equals", "greater_than", "less_than"] as const;
export const OPERATORS = [...TURN_OPERATORS, "contains", "not_contains", "is_empty", "is_not_empty"] as const;
export type Operator = (typeof OPERATORS)[number];

/** What `after` names for the task. */
export const USER = "user";

/** A function is given those of these that it declares. */
export const FUNCTION_PARAMETERS = ["text", "data", "source", "turns", "inputs", "messages", "candidates"] as const;

/** A text may be a template, such as `{{inputs.limit}}`. */
export type RuleValue = string | number | boolean | null;

/** Tests a field of the last message, its whole text if no field is named, or how many turns the agent `turns` has taken. */
export type Comparison = { field?: string; turns?: string; op: Operator; value?: RuleValue };
export type Rule = Comparison | { all: Rule[] } | { any: Rule[] };

/** A Python or TypeScript function tool that answers true or false. */
export type FunctionRule = { function: Component };

/** `otherwise` is taken when no other edge of the step is, and `error` when a Step has failed. */
export type When = Rule | FunctionRule | "otherwise" | "error";

/** It has either `next` or a `function`, which answers with a name, a list of names, or nothing to pass. */
export type SpeakerRule = { after?: string; when?: Rule; next?: string[]; function?: Component };

export function needsValue(op: Operator): boolean {
  return op !== "is_empty" && op !== "is_not_empty";
}

/** Checks a value against the one schema that its shape calls for, so that an error names a field and not a union. */
function byShape<Value>(choose: (input: unknown) => z.ZodType): z.ZodType<Value> {
  return z.custom<Value>().check(({ value, issues }) => {
    for (const { path, message } of choose(value).safeParse(value).error?.issues ?? []) {
      issues.push({ code: "custom", input: value, path, message });
    }
  });
}

function has(input: unknown, key: string): boolean {
  return typeof input === "object" && input !== null && key in input;
}

function unknownKey(key: string, known: string[]): string {
  const meant = closestName(key, known);
  return `has “${key}”, which is not one of ${known.join(", ")}${meant ? `; write “${meant}” if you meant that` : ""}`;
}

function shape<Shape extends z.ZodRawShape>(fields: Shape, expected: string) {
  return z.strictObject(fields, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? unknownKey(issue.keys[0] ?? "", Object.keys(fields)) : `must be ${expected}`,
  });
}

const A_RULE = 'a rule such as {"field": "verdict", "op": "equals", "value": "approve"}';

const comparisonSchema = shape(
  {
    field: z.string("must be a field's name or path").optional(),
    turns: z.string("must be an agent's name").optional(),
    op: z.enum(OPERATORS, `must be one of ${OPERATORS.join(", ")}`),
    value: z
      .union([z.string(), z.number(), z.boolean(), z.null()], "must be a text, a number, true or false")
      .optional(),
  },
  A_RULE,
);

const rulesSchema = z.array(
  z.lazy(() => ruleSchema),
  "must be a list of rules",
);
const allSchema = shape({ all: rulesSchema }, A_RULE);
const anySchema = shape({ any: rulesSchema }, A_RULE);
const functionSchema = shape({ function: componentSchema }, A_RULE);
const wordSchema = z.enum(["otherwise", "error"], `must be "otherwise", "error" or ${A_RULE}`);

export const ruleSchema: z.ZodType<Rule> = byShape((input) => {
  if (has(input, "all")) return allSchema;
  return has(input, "any") ? anySchema : comparisonSchema;
});

export const whenSchema: z.ZodType<When> = byShape((input) => {
  if (typeof input === "string") return wordSchema;
  return has(input, "function") ? functionSchema : ruleSchema;
});

const speakerRuleSchema = shape(
  {
    after: z.string("must be an agent's name, or “user”").optional(),
    when: ruleSchema.optional(),
    next: z.array(z.string("must be an agent's name"), "must be a list of names").optional(),
    function: componentSchema.optional(),
  },
  'an entry such as {"after": "analyst", "next": ["planner"]}',
);

export const speakersSchema: z.ZodType<SpeakerRule[]> = byShape(() =>
  z.array(speakerRuleSchema, "must be a list of entries"),
);

export function isFunctionRule(when: When | undefined): when is FunctionRule {
  return has(when, "function");
}

export function isRule(when: When | undefined): when is Rule {
  return typeof when === "object" && !isFunctionRule(when);
}

/** Each comparison in a rule, with its path from the rule. */
export function comparisonsIn(rule: Rule, path: (string | number)[] = []): [Comparison, (string | number)[]][] {
  if ("all" in rule) return rule.all.flatMap((part, index) => comparisonsIn(part, [...path, "all", index]));
  if ("any" in rule) return rule.any.flatMap((part, index) => comparisonsIn(part, [...path, "any", index]));
  return [[rule, path]];
}
