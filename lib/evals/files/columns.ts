// What a column means, by its name.
import { isObject, type JsonObject } from "@/lib/base/json";
import type { Row } from "./rows";

/** Of several names for one thing, the earliest that a row has counts. */
export const TASK_NAMES = ["task", "input", "question", "prompt"];
export const EXPECTED_NAMES = ["expected", "answer", "ideal", "target"];

const READ_AS = {
  task: "The task",
  expected: "A text that the answer holds",
  expected_agent: "The agent that answers",
  expected_tool: "Tools that are called",
  forbidden_tool: "Tools that are not called",
  rubric: "A rubric for the judge",
  checks: "Checks",
  turns: "The user's further messages",
  history: "What was said before",
  state: "The team's state",
  inputs: "The team's inputs",
  stubs: "The results of tools",
  approvals: "The answers to approvals",
  simulated_user: "The simulated user's goal",
  case_json: "The rest of the case",
  choices: "The choices of the task",
  assert: "Checks of promptfoo",
  __expected: "A check of promptfoo",
  __prefix: "A text before the task",
  __suffix: "A text after the task",
  variable: "A part of the task",
};

export type Role = keyof typeof READ_AS;

export interface Column {
  role?: Role | undefined;
  /** The team's input that it fills. */
  input?: string | undefined;
}

/** Case, spaces and what stands for a space do not count. Underscores at the start mark promptfoo's columns. */
export function simplified(name: string): string {
  const lower = name.normalize("NFKC").trim().toLowerCase();
  return (lower.startsWith("__") ? "__" : "") + lower.replace(/[\s_-]/g, "");
}

const ROLES = new Map(Object.keys(READ_AS).map((role) => [simplified(role), role as Role]));
ROLES.delete("variable");
/** These keep their meaning even if the team has an input of that name. */
const RESERVED = new Set<Role>(["expected_agent", "expected_tool", "forbidden_tool", "rubric", "checks", "case_json"]);

function roleNamed(name: string): Role | undefined {
  if (TASK_NAMES.includes(name)) return "task";
  if (EXPECTED_NAMES.includes(name)) return "expected";
  return name.startsWith("__expected") ? "__expected" : ROLES.get(name);
}

function inputFinder(inputsSchema: JsonObject): (name: string) => string | undefined {
  const declared = isObject(inputsSchema.properties) ? inputsSchema.properties : {};
  const bySimpleName = new Map(Object.keys(declared).map((name) => [simplified(name), name]));
  return (name) => (Object.hasOwn(declared, name) ? name : bySimpleName.get(simplified(name)));
}

/** How many of the cells are names that a header may have. */
export function countKnown(cells: string[], inputsSchema: JsonObject): number {
  const inputNamed = inputFinder(inputsSchema);
  return cells.filter((cell) => roleNamed(simplified(cell)) ?? inputNamed(cell)).length;
}

/** Where a name stands among those for the task, or among those for the expected text. */
export function rankOf(name: string): number {
  return [...TASK_NAMES, ...EXPECTED_NAMES].indexOf(simplified(name));
}

/**
 * `records` are rows that each have keys of their own. With an `assert` column, as in promptfoo, the columns that mean
 * nothing else make the task if no column is one.
 */
export function columnsOf(names: string[], inputsSchema: JsonObject, records?: Row[]): Map<string, Column> {
  const inputNamed = inputFinder(inputsSchema);
  const present = new Set(names.map(simplified));
  const isPromptfoo = names.includes("assert") || [...present].some((name) => roleNamed(name) === "__expected");
  const simpleNames = new Map(names.map((name) => [name, simplified(name)]));
  const keysOfRows = records?.map(({ fields }) => fields.map(([name]) => simpleNames.get(name))) ?? [[...present]];
  const earliestOf = (choices: string[]): Set<string> =>
    new Set(keysOfRows.flatMap((keys) => choices.find((name) => keys.includes(name)) ?? []));
  const tasks = earliestOf(TASK_NAMES);
  // In promptfoo, a column such as `target` is only a variable.
  const expected = earliestOf(
    EXPECTED_NAMES.filter((name) => name === "expected" || !(isPromptfoo || inputNamed(name))),
  );

  function columnNamed(name: string): Column {
    const [simple, input] = [simplified(name), inputNamed(name)];
    if (tasks.has(simple)) return { role: "task", input: simple === "task" ? undefined : input };
    if (expected.has(simple)) return { role: "expected" };
    const role = roleNamed(simple);
    if (role && (RESERVED.has(role) || role === "assert" || role.startsWith("__"))) return { role };
    if (input) return { input };
    if (isPromptfoo) return tasks.size || simple.startsWith("__") ? {} : { role: "variable" };
    return role === "task" || role === "expected" ? {} : { role };
  }

  const columns = new Map(names.map((name) => [name, columnNamed(name)]));
  const hasTask = [...columns.values()].some(({ role }) => role === "task" || role === "variable");
  if (isPromptfoo && !hasTask) for (const column of columns.values()) if (column.input) column.role = "variable";
  return columns;
}

export function readAs({ role, input }: Column): string | null {
  if (input) return role ? `${READ_AS[role]}, and the input ${input}` : `The input ${input}`;
  return role ? READ_AS[role] : null;
}
