import { decodeText } from "@/lib/base/decode-text";
import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { type SheetTable, tablesIn } from "@/lib/documents/csv/find-tables";
import { type Line, readLines } from "@/lib/documents/csv/records";
import { isValue, readColumn } from "./column";
import type { Column } from "./column-types";
import { decimalMarkOf } from "./numbers";

export interface Table {
  name: string;
  columns: Column[];
  rowCount: number;
}

/** One table's lines. */
interface Section {
  header: Line;
  rows: Line[];
}

const SIZE_SETTING = "TEAMWRIGHT_MAX_CSV_MB";
const MAX_TABLES = 200;
const MAX_COLUMNS = 1000;
const MAX_CELLS = 10_000_000;
const SAMPLE_LINES = 200;

export function assertCsvSize(bytes: number, name: string): void {
  const megabytes = limitSetting(SIZE_SETTING);
  if (bytes <= megabytes * 1024 * 1024) return;
  throw new TeamwrightError(
    "too_large",
    `${name} is larger than ${megabytes} MB; import it into a SQLite file and use that, or raise ${SIZE_SETTING}.`,
  );
}

const reach = ({ cells }: Line): number => cells.findLastIndex(Boolean) + 1;

/** SQLite takes any name in quotes, but does not tell upper from lower case. */
function distinctNames(header: string[]): string[] {
  const taken = new Set<string>();
  return header.map((cell, index) => {
    const wanted = cell.replace(/\s+/g, " ") || `column_${index + 1}`;
    let name = wanted;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function tableName(fileName: string): string {
  const words = fileName.replace(/\.\w+$/, "").replace(/[^\p{L}\p{N}]+/gu, "_");
  return (
    words
      .replace(/^_|_$/g, "")
      .replace(/^(?=\d|sqlite_)/i, "data_")
      .toLowerCase() || "data"
  );
}

function assertSize(sections: Section[], fileName: string): void {
  const cells = sections.reduce((sum, { header, rows }) => sum + header.cells.length * rows.length, 0);
  if (cells <= MAX_CELLS && sections.every(({ header }) => header.cells.length <= MAX_COLUMNS)) return;
  const message = `${fileName} has too many columns or cells; import it into a SQLite file and use that.`;
  throw new TeamwrightError("too_large", message);
}

function assertFits(header: Line, rows: Line[], fileName: string): void {
  const width = header.cells.length;
  const wide = rows.find((row) => reach(row) > width);
  if (!wide) return;
  throw new TeamwrightError(
    "invalid_file",
    `Line ${wide.number} of ${fileName} has ${reach(wide)} cells, and its header on line ${header.number} has ${width}; put quotes around values that hold the separator.`,
  );
}

/** Sets aside what is no data: the header where it is repeated, and a line of totals at the end. */
function dataOf(header: Line, below: Line[], notes: string[]): Line[] {
  const isHeader = ({ cells }: Line): boolean =>
    cells.length > 1 && cells.every((cell, at) => cell === header.cells[at]);
  const rows = below.filter((line) => !isHeader(line));
  if (rows.length < below.length) notes.push("Lines that repeat the header were left out.");
  const last = rows.at(-1);
  if (last && rows.length > 1 && /^(grand )?totals?:?$/i.test(last.cells.find(Boolean) ?? "")) {
    rows.pop();
    notes.push(`Line ${last.number} holds totals and was left out, so that sums do not count it twice.`);
  }
  const short = rows.find(({ cells }) => cells.length < reach(header));
  if (short) notes.push(`Line ${short.number} has fewer cells than the header; those that a row lacks are NULL.`);
  return rows;
}

/** A table that only repeats the header and title of the one above, or has no header of its own, continues it. */
function separateTables(found: SheetTable[]): SheetTable[] {
  return found.filter(({ header, title, headerLines }, at) => {
    const before = found[at - 1];
    return (
      !before || (headerLines !== undefined && (String(header) !== String(before.header) || title !== before.title))
    );
  });
}

function sectionOf(lines: Line[], table: SheetTable, next: SheetTable | undefined): Section {
  const end = next?.titleLine ?? next?.line ?? Infinity;
  const own = lines.filter(({ number }) => number >= table.line && number < end);
  const cells = Array.isArray(table.header) ? table.header : (own[0]?.cells ?? []);
  return { header: { number: table.line, cells }, rows: own.slice(table.headerLines || 1) };
}

function readSection(section: Section, fileName: string, notes: string[]): Omit<Table, "name"> {
  const { header } = section;
  if (header.cells.every((cell) => /^[-\d.,]*$/.test(cell)))
    notes.push(`Line ${header.number} holds only numbers, but was taken as the header; add one if the table has none.`);
  const rows = dataOf(header, section.rows, notes);
  assertFits(header, rows, fileName);

  const cellsAt = (index: number, from: Line[]): string[] => from.map(({ cells }) => cells[index] ?? "");
  const sample = rows.slice(0, SAMPLE_LINES);
  const marks = new Set(header.cells.flatMap((_, at) => decimalMarkOf(cellsAt(at, sample).filter(isValue)) ?? []));
  const [mark] = marks.size === 1 ? marks : [];
  const columns: Column[] = [];
  for (const [index, name] of distinctNames(header.cells).entries()) {
    const cells = cellsAt(index, rows);
    if (!header.cells[index] && !cells.some(Boolean)) continue;
    const { notes: remarks, ...column } = readColumn(name, cells, mark);
    columns.push(column);
    notes.push(...remarks);
  }
  return { columns, rowCount: rows.length };
}

/**
 * The tables of a CSV file. The first is named after the file, and the others have a number after that name. The notes
 * say what had to be assumed or was left out, and both the user and the model are told them.
 */
export async function readTables(bytes: Uint8Array, fileName: string): Promise<{ tables: Table[]; notes: string[] }> {
  assertCsvSize(bytes.length, fileName);
  const { text, assumed } = decodeText(bytes);
  if (text.includes("\0") || text.startsWith("PK\x03\x04")) {
    const message = `${fileName} is neither CSV text nor a SQLite database; save the sheet as “CSV UTF-8”.`;
    throw new TeamwrightError("invalid_file", message);
  }
  const lines = readLines(text, fileName);
  if (!lines.length)
    throw new TeamwrightError("invalid_file", `${fileName} is empty; choose a file with a header and rows.`);
  const found = tablesIn(lines).tables;
  const separate = separateTables(found);
  if (separate.length > MAX_TABLES)
    throw new TeamwrightError(
      "too_large",
      `${fileName} has more than ${MAX_TABLES} tables; split it into several files.`,
    );
  const sections = separate.map((table, at) => sectionOf(lines, table, separate[at + 1]));
  assertSize(sections, fileName);

  const notes = assumed
    ? [`It is not UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8.`]
    : [];
  const tables: Table[] = [];
  for (const [at, section] of sections.entries()) {
    const name = at ? `${tableName(fileName)}_${at + 1}` : tableName(fileName);
    const [line, title] = [section.header.number, separate[at]?.title.slice(0, 100)];
    const titled = title ? `, which has the title “${title}”` : "";
    if (sections.length > 1) notes.push(`Line ${line} was taken as the header of the table ${name}${titled}.`);
    else if (title) notes.push(`Line ${line} was taken as the header, and the lines above it were left out.`);
    tables.push({ name, ...readSection(section, fileName, notes) });
  }
  const doubtful = found.find(({ isDoubtful }) => isDoubtful);
  if (doubtful)
    notes.push(
      `Line ${doubtful.line} may begin another table, but was read as a row; if it does, give that table its own file.`,
    );
  return { tables, notes };
}
