// The kinds of check that the editor offers, and what each starts as.
import type { Check } from "@/lib/config/evals/checks";
import { pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { typeScriptTool } from "@/lib/config/kinds/tools/typescript-tool";
import { createComponent, isKind } from "@/lib/config/registry";
import { firstComparison } from "../rules/comparisons";
import { isComplete } from "./case-content";
import type { TeamOffers } from "./team-offers";

export interface CheckKind {
  label: string;
  make(offers: TeamOffers): Check;
}

const PYTHON = "def is_short(answer: str) -> bool:\n    return len(answer.split()) <= 100\n";
const TYPESCRIPT =
  "export default function isShort(\n  input: { answer: string },\n) {\n  return input.answer.length <= 500;\n}\n";

function functionCheck(kind: typeof pythonTool | typeof typeScriptTool, source_code: string): Check {
  return { type: "function", function: { ...createComponent(kind as typeof pythonTool), config: { source_code } } };
}

function fieldCheck(offers: TeamOffers): Check {
  const { field = "", op, value } = firstComparison(offers);
  return { type: "field", field, op: field ? op : "equals", value };
}

const firstTool = ({ tools }: TeamOffers): string => [...tools.keys()][0] ?? "";

export const CHECK_KINDS = {
  holds: { label: "Says", make: () => ({ type: "holds", text: "" }) },
  "not holds": { label: "Does not say", make: () => ({ type: "holds", text: "", not: true }) },
  equals: { label: "Is exactly", make: () => ({ type: "equals", text: "" }) },
  "not equals": { label: "Is not", make: () => ({ type: "equals", text: "", not: true }) },
  matches: { label: "Matches a pattern", make: () => ({ type: "matches", pattern: "" }) },
  "not matches": { label: "Does not match a pattern", make: () => ({ type: "matches", pattern: "", not: true }) },
  field: { label: "Has a field that…", make: fieldCheck },
  agent: { label: "Answered by", make: ({ agents }) => ({ type: "agent", name: agents[0] ?? "" }) },
  "not agent": {
    label: "Not answered by",
    make: ({ agents }) => ({ type: "agent", name: agents[0] ?? "", not: true }),
  },
  tool: { label: "Calls a tool", make: (offers) => ({ type: "tool", name: firstTool(offers) }) },
  "not tool": {
    label: "Does not call a tool",
    make: (offers) => ({ type: "tool", name: firstTool(offers), not: true }),
  },
  max_turns: { label: "Most turns", make: () => ({ type: "max_turns", limit: 5 }) },
  max_cost: { label: "Most dollars", make: () => ({ type: "max_cost", limit: 0.05 }) },
  max_seconds: { label: "Most seconds", make: () => ({ type: "max_seconds", limit: 30 }) },
  rubric: { label: "A model judges", make: () => ({ type: "rubric", text: "" }) },
  python: { label: "Python function", make: () => functionCheck(pythonTool, PYTHON) },
  typescript: { label: "TypeScript function", make: () => functionCheck(typeScriptTool, TYPESCRIPT) },
} satisfies Record<string, CheckKind>;

export type KindName = keyof typeof CHECK_KINDS;

export function kindOf(check: Exclude<Check, { type: "unknown" }>): KindName {
  if (check.type === "function") return isKind(check.function, pythonTool) ? "python" : "typescript";
  return "not" in check && check.not ? `not ${check.type}` : check.type;
}

/** Several lines are alternatives. */
export function wordsIn(typed: string): string | string[] {
  const lines = typed.split("\n").filter((line) => line.trim());
  return lines.length > 1 ? lines : (lines[0] ?? "");
}

function typedText(check: Check): string | undefined {
  if (check.type === "matches") return check.pattern;
  return "text" in check ? [check.text].flat().join("\n") : undefined;
}

/** Another kind of check has no place for it. */
export function hasOwnCode(check: Check): boolean {
  return check.type === "function" && ![PYTHON, TYPESCRIPT, ""].includes(String(check.function.config.source_code));
}

/** It has been begun, and would be left out. */
export function isHalfWritten(check: Check): boolean {
  return !isComplete(check) && typedText(check) !== "";
}

/** A check that becomes its opposite, or another test of a text, keeps what was typed into it. */
export function asKind(check: Check, kind: KindName, offers: TeamOffers): Check {
  const made: Check = CHECK_KINDS[kind].make(offers);
  if (made.type === check.type && made.type !== "function")
    return { ...check, not: "not" in made ? made.not : undefined } as Check;
  const text = typedText(check);
  if (text === undefined) return made;
  if (made.type === "holds") return { ...made, text: wordsIn(text) };
  if (made.type === "matches") return { ...made, pattern: text };
  return "text" in made ? { ...made, text } : made;
}
