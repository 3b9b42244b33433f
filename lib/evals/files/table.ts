// From the lines of a CSV file, a sheet or pasted text to rows under a header.
import type { JsonObject } from "@/lib/base/json";
import { type Line, readLines } from "@/lib/documents/csv/records";
import { countKnown } from "./columns";
import { unescapeFormula } from "./formulas";
import type { Field, Row, Rows } from "./rows";

const MOST_TITLE_LINES = 20;

const filled = ({ cells }: Line): number => cells.filter(Boolean).length;
const reach = ({ cells }: Line): number => cells.findLastIndex(Boolean) + 1;

const hasStrayQuote = (cell: string): boolean => /^"[^"]*\n/.test(cell);

/** The header's place, or -1. Below rows that may be cases, one known word does not make a header. */
export function headerIndex(lines: Line[], inputsSchema: JsonObject): number {
  const opening = lines.slice(0, MOST_TITLE_LINES);
  const isTitle = (line: Line): boolean => filled(line) === 1 || Boolean(line.cells[0]?.startsWith("#"));
  const known = opening.map(({ cells }) => countKnown(cells, inputsSchema));
  return known.findIndex((count, at) => count > 1 || (count === 1 && opening.slice(0, at).every(isTitle)));
}

function rowsUnder(header: string[], lines: Line[]): Pick<Rows, "names" | "rows"> {
  const names = header.map((cell, at) => unescapeFormula(cell) || `Column ${at + 1}`);
  const rows = lines.map((line): Row => {
    const { number, cells } = line;
    const fields = cells.flatMap((cell, at): Field[] => (cell ? [[names[at] ?? "", unescapeFormula(cell)]] : []));
    if (reach(line) <= names.length) return { number, fields };
    const fault = `it has ${reach(line)} cells, and the header has ${names.length}; put quotes around a text that holds the separator`;
    return { number, fields, fault };
  });
  const used = new Set(rows.flatMap(({ fields }) => fields.map(([name]) => name)));
  return { names: names.filter((name, at) => header[at] || used.has(name)), rows };
}

/** Without a known name in any line, the first line is the header. */
export function tableRows(lines: Line[], inputsSchema: JsonObject): Rows {
  const at = Math.max(headerIndex(lines, inputsSchema), 0);
  const { number, cells: header = [] } = lines[at] ?? {};
  const below = lines.slice(at + 1);
  const isHeader = ({ cells }: Line): boolean =>
    cells.length > 1 && cells.every((cell, column) => cell === header[column]);
  const data = below.filter((line) => !isHeader(line));
  const unclosed = data.find(({ cells }) => cells.some(hasStrayQuote));
  const notes = [
    unclosed !== undefined &&
      `Row ${unclosed.number} has a quote that may have joined several rows into one; if so, close it or remove it.`,
    at > 0 && `Row ${number} was taken as the header, and the rows above it were left out.`,
    data.length < below.length && "Rows that repeat the header were left out.",
  ];
  return { unit: "Row", ...rowsUnder(header, data), notes: notes.filter((note) => note !== false) };
}

/** A line has the number of its end, and a spreadsheet counts a cell of several lines as one row. */
function numberedAsRows(lines: Line[]): Line[] {
  let breaks = 0;
  return lines.map(({ number, cells }) => {
    breaks += cells.join("").split("\n").length - 1;
    return { number: number - breaks, cells };
  });
}

function headlessRows(lines: Line[]): Rows {
  const width = lines.reduce((widest, line) => Math.max(widest, reach(line)), 0);
  const header = Array.from({ length: width }, (_, at) => ["task", "expected"][at] ?? "");
  const reading = width > 1 ? "the first column is the task and the second is what is expected" : "each line is a task";
  return { unit: "Row", ...rowsUnder(header, lines), notes: [`There is no header, so ${reading}.`] };
}

export function delimitedRows(text: string, name: string, inputsSchema: JsonObject): Rows {
  const linesWith = (delimiter?: string): Line[] => numberedAsRows(readLines(text, name, delimiter));
  const lines = linesWith();
  const header = lines[headerIndex(lines, inputsSchema)];
  const isPasted = !/\.\w+$/.test(name);
  // A spreadsheet copies its cells with tabs between them, and in a lone column a comma is only a comma.
  if (!header && isPasted) return headlessRows(linesWith("\t"));
  return tableRows(header?.cells.length === 1 ? linesWith("\t") : lines, inputsSchema);
}
