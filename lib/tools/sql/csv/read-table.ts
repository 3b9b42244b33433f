import { setImmediate as nextTask } from "node:timers/promises";
import { TeamwrightError } from "@/lib/base/errors";
import { type Column, isValue, readColumn } from "./column";
import { decimalMarkOf } from "./numbers";
import { commonest, type Line, readLines } from "./records";

export interface Table {
  name: string;
  columns: Column[];
  rowCount: number;
  /** What had to be assumed or was left out. The user and the model are both told. */
  notes: string[];
}

const MAX_MEGABYTES = 25;
const MAX_COLUMNS = 1000;
const MAX_CELLS = 10_000_000;
const SAMPLE_LINES = 200;

export function assertCsvSize(bytes: number, name: string): void {
  if (bytes <= MAX_MEGABYTES * 1024 * 1024) return;
  throw new TeamwrightError(
    "too_large",
    `${name} is larger than ${MAX_MEGABYTES} MB; import it into a SQLite file and use that.`,
  );
}

const filled = ({ cells }: Line): number => cells.filter(Boolean).length;
const reach = ({ cells }: Line): number => cells.findLastIndex(Boolean) + 1;

/** A title or a comment above the header fills few cells, or starts with #. */
export function headerIndex(lines: Line[]): number {
  const [usual] = commonest(lines.slice(0, SAMPLE_LINES).map(filled));
  const isTitle = (line: Line): boolean =>
    filled(line) < usual && (line.cells[0]?.startsWith("#") || (filled(line) * 2 <= usual && reach(line) < usual));
  const index = lines.findIndex((line) => !isTitle(line));
  return Math.max(index, 0);
}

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

function assertFits(header: Line, rows: Line[], fileName: string): void {
  const width = header.cells.length;
  if (width > MAX_COLUMNS || width * rows.length > MAX_CELLS) {
    const message = `${fileName} has too many columns or cells; import it into a SQLite file and use that.`;
    throw new TeamwrightError("too_large", message);
  }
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

/** Reads a CSV file as one table, named after the file, whose first full line names the columns. */
export async function readTable(bytes: Uint8Array, fileName: string): Promise<Table> {
  assertCsvSize(bytes.length, fileName);
  const { lines, assumed } = bytes.length ? await readLines(bytes, fileName) : { lines: [] };
  const start = headerIndex(lines);
  const header = lines[start];
  if (!header) throw new TeamwrightError("invalid_file", `${fileName} is empty; choose a file with a header and rows.`);
  const notes = assumed
    ? [`It is not UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8.`]
    : [];
  if (start) notes.push(`Line ${header.number} was taken as the header, and the lines above it were left out.`);
  if (header.cells.every((cell) => /^[-\d.,]*$/.test(cell)))
    notes.push("The first line holds only numbers, but was taken as the header; add one if the file has none.");
  const rows = dataOf(header, lines.slice(start + 1), notes);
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
    await nextTask();
  }
  return { name: tableName(fileName), columns, rowCount: rows.length, notes };
}
