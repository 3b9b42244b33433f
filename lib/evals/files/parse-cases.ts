// From the bytes of a file to its cases. `readCases` runs it in a thread.
import { closestName } from "@/lib/base/closest-name";
import { decodeText } from "@/lib/base/decode-text";
import { isTeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type JsonObject } from "@/lib/base/json";
import type { CaseFile, RowProblem } from "@/lib/config/evals/case-file";
import { type TestCase, testCaseSchema } from "@/lib/config/evals/test-case";
import { tooLarge } from "@/lib/documents/document";
import { problemOf } from "@/lib/engine/inputs";
import { unifyAliases } from "./aliases";
import { caseReader } from "./case-of-row";
import { type Column, columnsOf, readAs, TASK_NAMES } from "./columns";
import { MAX_CASE_FILE_BYTES, MAX_ROWS } from "./limits";
import { readNumberColumns } from "./number-inputs";
import { badFile, badRow, type Row, type Rows } from "./rows";
import { delimitedRows } from "./table";

const CHECK_NAMES = ["expected", "expected_agent", "expected_tool", "forbidden_tool", "rubric"];
const quoted = (names: string[]): string =>
  names
    .slice(0, 10)
    .map((name) => `“${name.slice(0, 60)}”`)
    .join(", ");

async function rowsOfText(text: string, name: string, inputsSchema: JsonObject): Promise<Rows> {
  if (text.includes("\0")) throw badFile(name, "is not a file of cases; choose a CSV, TSV, XLSX, JSONL or YAML file");
  if (!text.trim()) throw badFile(name, "is empty; give it a header such as task,expected and a row for each case");
  if (/\.ya?ml$/i.test(name)) return (await import("./records")).yamlRows(text, name);
  const isJson = /\.(jsonl?|ndjson)$/i.test(name) || /^\s*(```\w*\s+)?(\[\s*)?\{\s*"/.test(text.slice(0, 1000));
  return isJson ? (await import("./records")).jsonRows(text, name) : delimitedRows(text, name, inputsSchema);
}

async function rowsOf(bytes: Buffer, name: string, inputsSchema: JsonObject): Promise<Rows> {
  const start = bytes.toString("hex", 0, 4);
  if (bytes.subarray(0, 100).includes("opendocument.spreadsheet"))
    throw badFile(name, "is an OpenDocument spreadsheet; save it as .xlsx or as CSV");
  if (start === "504b0304") return (await import("./workbook")).workbookRows(bytes, name, inputsSchema);
  if (start === "d0cf11e0")
    throw badFile(name, "is an old Excel file, or has a password; save it as .xlsx or as CSV, with no password");
  const { text, assumed } = decodeText(bytes);
  const rows = await rowsOfText(text, name, inputsSchema);
  if (assumed)
    rows.notes.push(`It is not UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8.`);
  return rows;
}

function assertHasTask(columns: Map<string, Column>, name: string): void {
  if ([...columns.values()].some(({ role }) => role === "task" || role === "variable")) return;
  const names = [...columns.keys()];
  const remedy = `name the one with the team's task “task”, or add a header`;
  throw badFile(
    name,
    `has no column ${TASK_NAMES.join(", ").replace(/, (?=\w+$)/, " or ")}, only ${quoted(names)}; ${remedy}`,
  );
}

/** A column that was meant as a check and is ignored would let its cases pass. */
function notesOn(columns: Map<string, Column>, cases: TestCase[], inputsSchema: JsonObject): string[] {
  const known = [...CHECK_NAMES, ...Object.keys(isObject(inputsSchema.properties) ? inputsSchema.properties : {})];
  const notes = [...columns].flatMap(([name, column]) => {
    const meant = !readAs(column) && closestName(name, known);
    return meant ? [`The column “${name}” was ignored; if it means “${meant}”, rename it.`] : [];
  });
  const unchecked = cases.filter(({ checks }) => !checks.length).length;
  const which =
    unchecked === 1 ? "1 case has no check, so it passes" : `${unchecked} cases have no check, so they pass`;
  return unchecked ? [...notes, `${which} whatever the team answers; fill in a column such as “expected”.`] : notes;
}

/** Why a case that was read cannot pass. */
function obstaclesOf({ checks, inputs }: TestCase, inputsSchema: JsonObject): string[] {
  const names = checks.flatMap((check) => (check.type === "unknown" ? [check.name] : []));
  const required = [inputsSchema.required ?? []]
    .flat()
    .filter((name) => getAt(inputsSchema, ["properties", String(name), "default"]) === undefined);
  const misfit = inputsSchema.properties && problemOf({ ...inputsSchema, required }, inputs ?? {});
  return [
    names.length > 0 &&
      `the check ${quoted(names)} cannot be made here, so this case never passes; replace or remove it`,
    misfit && `${misfit.cause.replace(/^T/, "t")}, so this case cannot run; ${misfit.remedy}`,
  ].filter((obstacle) => typeof obstacle === "string");
}

export async function parseCases(bytes: Uint8Array, name: string, inputsSchema: JsonObject): Promise<CaseFile> {
  const { unit, names, rows, notes } = await rowsOf(Buffer.from(bytes), name, inputsSchema);
  if (rows.length > MAX_ROWS) throw tooLarge(name, `has more than ${MAX_ROWS.toLocaleString("en")} rows`);
  const columns = columnsOf(names, inputsSchema, unit === "Row" ? undefined : rows);
  if (names.length) assertHasTask(columns, name);
  if (unit === "Row") notes.push(...readNumberColumns(rows, columns, inputsSchema));
  const shown = new Map([...columns, ...(unit === "Row" ? [] : unifyAliases(rows, columns))]);
  const caseOfFields = caseReader(columns, inputsSchema);

  function caseOf({ fields, fault }: Row): TestCase {
    if (fault) throw badRow(fault);
    const isExported = unit !== "Row" && fields.some(([key]) => key === "checks");
    return (isExported && testCaseSchema.safeParse(Object.fromEntries(fields)).data) || caseOfFields(fields);
  }

  const [cases, problems]: [TestCase[], RowProblem[]] = [[], []];
  let size = 0;
  for (const row of rows) {
    const report = (problem: string, isLeftOut: boolean): void => {
      problems.push({ row: row.number, message: `${unit} ${row.number}: ${problem.replace(/\.$/, "")}.`, isLeftOut });
    };
    try {
      const testCase = caseOf(row);
      for (const obstacle of obstaclesOf(testCase, inputsSchema)) report(obstacle, false);
      cases.push(testCase);
      size += JSON.stringify(testCase).length;
    } catch (error) {
      if (!isTeamwrightError(error)) throw error;
      report(error.message, true);
    }
    if (size > MAX_CASE_FILE_BYTES)
      throw tooLarge(name, `gives more than ${MAX_CASE_FILE_BYTES / 1024 ** 2} MB of cases`);
  }
  const [first] = problems;
  if (!cases.length)
    throw badFile(name, first ? `gives no case. ${first.message.slice(0, -1)}` : "has no cases; add a row for each");
  return {
    cases,
    columns: [...shown].map(([header, column]) => ({ name: header, readAs: readAs(column) })),
    problems,
    notes: [...notes, ...notesOn(shown, cases, inputsSchema)],
  };
}
