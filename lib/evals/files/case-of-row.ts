import { explainError } from "@/lib/base/explain-issue";
import { getAt, isObject, type Json, type JsonObject, parseJson } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/json/exact";
import type { Check } from "@/lib/config/evals/checks";
import { type TestCase, testCaseSchema } from "@/lib/config/evals/test-case";
import { asTypeOf } from "@/lib/config/templating/values";
import { coerceValue } from "@/lib/engine/schema/read-object";
import { type Column, type Role, rankOf } from "./columns";
import { choiceChecks, expectedChecks, listIn, namesIn, withChoices } from "./expected";
import { checksOfAssertion, checksOfCell } from "./promptfoo";
import { badRow, cellText, type Field, NO_RESULT } from "./rows";
import { taskOf, taskOfVariables } from "./task";

const SPREADSHEET_ERROR = /^#(DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|N\/A|SPILL!|ERROR!)$/;
const JSON_ROLES = ["history", "state", "inputs", "stubs", "approvals"] as const;

function jsonIn([name, value]: Field): Json {
  const parsed = typeof value === "string" ? parseJson(value) : value;
  if (parsed === undefined) throw badRow(`“${name}” is not JSON; correct it, or rename the column`);
  return parsed;
}

/** A check of a type that we do not have stays in the case, which then cannot pass. */
function knownOrNamed(check: Json): Json {
  const type = getAt(check, ["type"]);
  const isKnown = testCaseSchema.shape.checks.element.options.some(({ shape }) => shape.type.value === type);
  return isKnown || typeof type !== "string" ? check : { type: "unknown", name: type, source: cellText(check) };
}

function checksIn(role: Role | undefined, field: Field, row: Field[], choices?: string[]): (Check | Json)[] {
  const [, value] = field;
  switch (role) {
    case "expected":
      return choices ? choiceChecks(value, choices) : expectedChecks(value);
    case "expected_agent":
      return [{ type: "agent", name: cellText(value) }];
    case "expected_tool":
      return namesIn(value).map((name) => ({ type: "tool", name }));
    case "forbidden_tool":
      return namesIn(value).map((name) => ({ type: "tool", name, not: true }));
    case "rubric":
      return (listIn(value) ?? [value]).map((text) => ({ type: "rubric", text: cellText(text) }));
    case "__expected":
      return checksOfCell(cellText(value), row);
    case "assert":
      return [jsonIn(field)].flat().flatMap((assertion) => checksOfAssertion(assertion, row));
    case "checks":
      return [jsonIn(field)].flat().map(knownOrNamed);
    default:
      return [];
  }
}

/** Two tasks are the same to the eye if only their white space differs. */
export const withPlainSpaces = (text: string): string => text.replace(/\s+/g, " ").trim();

/** `rest` is what an export could not put in the plain columns. What was edited in those since then wins. */
function withRest(draft: JsonObject, rest: Json): JsonObject {
  if (!isObject(rest)) throw badRow("“case_json” is not a JSON object; correct it, or empty it");
  const isEdited = draft.task && withPlainSpaces(cellText(draft.task)) !== withPlainSpaces(cellText(rest.task));
  return {
    ...rest,
    ...draft,
    task: isEdited ? draft.task : rest.task,
    checks: [draft.checks ?? [], rest.checks ?? []].flat(),
    ...(isObject(rest.inputs) && isObject(draft.inputs) && { inputs: { ...rest.inputs, ...draft.inputs } }),
  };
}

/** Gives the function that makes a row's case, or throws what is wrong with the row. */
export function caseReader(columns: Map<string, Column>, inputsSchema: JsonObject): (row: Field[]) => TestCase {
  const hasSeveralVariables = [...columns.values()].filter(({ role }) => role === "variable").length > 1;

  function typed(input: string, value: Json): Json {
    const schema = getAt(inputsSchema, ["properties", input]);
    if (typeof value === "string" && isLongInteger(value)) return value;
    return coerceValue(asTypeOf(value, schema), schema, inputsSchema);
  }

  const ranks = new Map([...columns.keys()].map((name) => [name, rankOf(name)]));

  /** Of a row's names for the task, or for the expected text, only the earliest has that role. */
  function withColumns(row: Field[]): ({ field: Field } & Column)[] {
    const fields = row.map((field) => ({ field, rank: ranks.get(field[0]) ?? -1, ...columns.get(field[0]) }));
    for (const role of ["task", "expected"]) {
      const named = fields.filter((one) => one.role === role);
      const earliest = named.reduce((least, { rank }) => Math.min(least, rank), Number.POSITIVE_INFINITY);
      for (const one of named) if (one.rank > earliest) one.role = undefined;
    }
    return fields;
  }

  return (row) => {
    const fields = withColumns(row.filter(([, value]) => value !== null && value !== "")).filter(
      ({ role, input }) => role ?? input,
    );
    const all = (wanted: Role): Field[] => fields.filter(({ role }) => role === wanted).map(({ field }) => field);
    const valueAs = (role: Role): Json | undefined => all(role)[0]?.[1];

    for (const { field, role } of fields) {
      const [name, value] = field;
      if (typeof value !== "string") continue;
      if (value === NO_RESULT)
        throw badRow(`“${name}” is a formula with no saved result; open the file in a spreadsheet and save it`);
      if (SPREADSHEET_ERROR.test(value)) throw badRow(`“${name}” holds the error ${value}; correct its formula`);
      if (value.startsWith("file://") && role === "variable")
        throw badRow(`“${name}” names another file, which is not read; put that file's text in its place`);
    }

    const draft = taskOf(valueAs("task") ?? taskOfVariables(all("variable"), hasSeveralVariables));
    const choices = listIn(valueAs("choices") ?? null)?.map(cellText);
    if (draft.task && typeof draft.task === "string") {
      const task = cellText(valueAs("__prefix")) + draft.task + cellText(valueAs("__suffix"));
      draft.task = choices?.length ? withChoices(task, choices) : task;
    }
    draft.checks = fields.flatMap(({ field, role }) =>
      checksIn(role, field, row, choices?.length ? choices : undefined),
    ) as Json[];
    for (const role of JSON_ROLES) for (const field of all(role)) draft[role] = jsonIn(field);
    const turns = all("turns").flatMap(([, value]) => listIn(value) ?? cellText(value));
    if (turns.length) draft.turns = turns;
    const goal = valueAs("simulated_user");
    if (goal) draft.simulatedUser = isObject(goal) ? goal : { goal };
    const inputs = fields.flatMap(({ field, input }) => (input ? [[input, typed(input, field[1])]] : []));
    if (inputs.length) draft.inputs = { ...(isObject(draft.inputs) && draft.inputs), ...Object.fromEntries(inputs) };

    const [rest] = all("case_json");
    if (!rest && !cellText(draft.task).trim()) throw badRow("the task is empty; write one, or remove the row");
    const parsed = testCaseSchema.safeParse(rest ? withRest(draft, jsonIn(rest)) : draft, { reportInput: true });
    if (!parsed.success) throw badRow(explainError(parsed.error, "the case"));
    return parsed.data;
  };
}
