import type { z } from "zod";
import { formatPath, type Path } from "./json";

const EXPECTED: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

export function isMissing(issue: z.core.$ZodIssue): boolean {
  return issue.input === undefined && (issue.code === "invalid_type" || issue.code === "custom");
}

const listed = (values: readonly unknown[]): string => values.map((value) => JSON.stringify(value)).join(", ");

/** What a union takes, if each of its members says so without a look inside the value. */
function choicesOf(issue: z.core.$ZodIssueInvalidUnion): string | undefined {
  if ("options" in issue && issue.options) return `one of ${listed(issue.options)}`;
  const choices = issue.errors.map(([first]) => {
    if (!first || first.path.length) return undefined;
    if (first.code === "invalid_value") return listed(first.values);
    return first.code === "invalid_type" ? (EXPECTED[first.expected] ?? first.expected) : undefined;
  });
  return choices.length && choices.every(Boolean) ? [...new Set(choices)].join(" or ") : undefined;
}

/** What is wrong with a value, as the rest of a sentence that starts with its name. Needs zod's `reportInput`. */
export function explainIssue(issue: z.core.$ZodIssue): string {
  if (isMissing(issue)) return "is missing; add it";
  if (/^[a-z]/.test(issue.message)) return issue.message; // Zod's own messages start with a capital; ours do not.
  switch (issue.code) {
    case "invalid_type":
      return `must be ${EXPECTED[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be one of ${listed(issue.values)}`;
    case "unrecognized_keys":
      return `has the unknown field ${JSON.stringify(issue.keys[0]?.slice(0, 60))}; correct its name, or remove it`;
    case "too_small":
      if (issue.origin === "string") return "is empty; fill it in";
      if (issue.origin === "array") return `needs at least ${issue.minimum}; add one`;
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      return `must be at most ${issue.maximum}${issue.origin === "string" ? " characters" : ""}`;
    default: {
      const choices = issue.code === "invalid_union" && choicesOf(issue);
      return choices ? `must be ${choices}` : "has a shape that is not recognised; compare it with one that works";
    }
  }
}

/** The first problem of a failed parse, such as `task is missing; add it`. */
export function explainError(error: z.ZodError, whole: string): string {
  const [issue] = error.issues;
  if (!issue) return `${whole} is not valid`;
  return `${issue.path.length ? formatPath(issue.path as Path) : whole} ${explainIssue(issue)}`;
}
