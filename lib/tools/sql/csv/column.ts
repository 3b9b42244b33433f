import type { Column, Reading } from "./column-types";
import { readDates } from "./dates";
import { readNumbers } from "./numbers";

/** In a column of numbers or dates these mean "no value". In text they may be meant, as NA is for Namibia. */
const PLACEHOLDER = /^(#?n\/?a|null|none|nan|\\N|[-–—?]*)$/i;
const SPREADSHEET_ERROR = /^#(DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)$/;
const SAMPLE_CELLS = 200;

/** One stray word makes a column text, on which sums and comparisons go wrong without an error. */
function nonNumberNote(cells: string[], mark: "." | "," | undefined): Reading | undefined {
  const isNumber = (cell: string): boolean => /^0\d+$/.test(cell) || readNumbers([cell], mark) !== undefined;
  const sample = cells.slice(0, SAMPLE_CELLS);
  if (sample.filter(isNumber).length * 2 <= sample.length) return undefined;
  const stray = cells.find((cell) => /[^\d.,-]/.test(cell) && !isNumber(cell));
  return stray ? { note: `holds numbers but also “${stray.slice(0, 40)}”, so it is kept as text` } : undefined;
}

function looksLikeSerialDates(name: string, values: Column["values"]): boolean {
  return /date|day|time/i.test(name) && values.every((value) => Number(value) > 25_000 && Number(value) < 60_000);
}

export function isValue(cell: string): boolean {
  return !PLACEHOLDER.test(cell) && !SPREADSHEET_ERROR.test(cell);
}

/** Gives a column its type from all its cells. `mark` is the file's decimal mark, if that is known. */
export function readColumn(name: string, cells: string[], mark: "." | "," | undefined): Column & { notes: string[] } {
  const present = [...new Set(cells)].filter(isValue);
  const reading = present.length
    ? (readNumbers(present, mark) ?? readDates(present) ?? nonNumberNote(present, mark))
    : {};
  const { type = "TEXT", values: read, note } = reading ?? {};
  const readAs = read && new Map(present.map((cell, index) => [cell, read[index]]));
  const values = cells.map((cell) => (readAs ? (readAs.get(cell) ?? null) : cell || null));
  const error = read && cells.find((cell) => SPREADSHEET_ERROR.test(cell));
  const notes = [
    note,
    error && `has the error ${error}, which was read as NULL`,
    read &&
      looksLikeSerialDates(name, read) &&
      "seems to hold a spreadsheet's day numbers; date(2415018.5 + n) gives their dates",
  ];
  return { name, type, values, notes: notes.flatMap((text) => (text ? `The column ${name} ${text}.` : [])) };
}
