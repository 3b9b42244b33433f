// Cases as files that `readCases` reads back as they were.
import { isTeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type JsonObject, sameJson } from "@/lib/base/json";
import { mapInSlices } from "@/lib/base/time-slice";
import type { Check } from "@/lib/config/evals/checks";
import type { TestCase } from "@/lib/config/evals/test-case";
import { caseReader, withPlainSpaces } from "./case-of-row";
import { columnsOf } from "./columns";
import { csvText } from "./csv-text";
import { takesOnlyNumbers } from "./number-inputs";
import { cellText, type Field } from "./rows";

const CHECK_COLUMNS = ["expected", "expected_agent", "expected_tool", "forbidden_tool", "rubric"];
const MOST_CHECKS_IN_CELL = 20;
const REST = "case_json";

export function casesToJsonl(cases: TestCase[]): string {
  return cases.map((testCase) => `${JSON.stringify(testCase)}\n`).join("");
}

/** Reading trims a cell and gives it one kind of line end, and no text file holds a zero or half a character. */
function fitsCell(text: string): boolean {
  return text !== "" && text === text.trim() && !/[\r\0]|^```/.test(text) && text.isWellFormed();
}

function cellOf(check: Check): string {
  return "text" in check ? cellText(check.text) : "name" in check ? check.name : "";
}

/** The plain columns take what they would give back exactly, and `case_json` takes the rest. */
export async function casesToCsv(cases: TestCase[], inputsSchema: JsonObject = {}): Promise<string> {
  const declared = Object.keys(isObject(inputsSchema.properties) ? inputsSchema.properties : {});
  const columns = columnsOf(["task", ...declared.filter(fitsCell), ...CHECK_COLUMNS, REST], inputsSchema);
  const inputNames = [...columns].flatMap(([name, { role, input }]) => (input === name && !role ? [name] : []));
  const read = caseReader(columns, inputsSchema);

  function readBack(name: string, cell: string): TestCase | undefined {
    const row: Field[] = Object.entries({ task: "-", [name]: cell });
    try {
      return fitsCell(cell) ? read(row) : undefined;
    } catch (error) {
      if (isTeamwrightError(error)) return undefined;
      throw error;
    }
  }

  function cellsOf({ task, checks, inputs, ...others }: TestCase): Map<string, string> {
    const cells = new Map<string, string>();
    const rest: Partial<TestCase> = others;
    const shown = typeof task !== "string" ? "" : fitsCell(task) ? task : withPlainSpaces(task);
    if (sameJson(readBack("task", shown), { task: shown, checks: [] })) cells.set("task", shown);
    if (cells.get("task") !== task) rest.task = task;

    for (const name of inputNames) {
      const value = getAt(inputs, [name]);
      if (typeof value === "string" && takesOnlyNumbers(inputsSchema, name)) continue;
      if (value !== undefined && sameJson(getAt(readBack(name, cellText(value))?.inputs, [name]), value))
        cells.set(name, cellText(value));
    }
    const given = Object.entries(inputs ?? {});
    const left = given.filter(([name]) => !(inputNames.includes(name) && cells.has(name)));
    if (inputs && (left.length || !given.length)) rest.inputs = Object.fromEntries(left);

    let placed = 0;
    for (const name of CHECK_COLUMNS) {
      const start = placed;
      for (let end = start + 1; end <= Math.min(checks.length, start + MOST_CHECKS_IN_CELL); end++) {
        const some = checks.slice(start, end);
        const cell = some.map(cellOf).join(", ");
        if (!sameJson(readBack(name, cell)?.checks, some)) break;
        cells.set(name, cell);
        placed = end;
      }
    }
    if (placed < checks.length) rest.checks = checks.slice(placed);
    return Object.keys(rest).length ? cells.set(REST, JSON.stringify(rest)) : cells;
  }

  const rows = await mapInSlices(cases, cellsOf);
  const isUsed = (name: string): boolean => name === "task" || name === "expected" || rows.some((row) => row.has(name));
  const header = ["task", ...inputNames, ...CHECK_COLUMNS, REST].filter(isUsed);
  return csvText([header, ...rows.map((row) => header.map((name) => row.get(name) ?? ""))]);
}
