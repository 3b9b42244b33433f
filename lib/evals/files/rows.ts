// What every format is read into, before its columns have a meaning.
import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";

/** What a workbook's cell holds if a program wrote its formula and no spreadsheet has calculated it. */
export const NO_RESULT = "#NO-RESULT!";

export type Field = [name: string, value: Json];

export interface Row {
  number: number;
  /** A table's row has only its filled cells, and may have a name twice. */
  fields: Field[];
  /** Why it could not be read, and the remedy. */
  fault?: string;
}

export interface Rows {
  /** What messages call a row. */
  unit: "Row" | "Line" | "Item";
  /** Of the columns, or of the keys of all rows. */
  names: string[];
  rows: Row[];
  notes: string[];
}

/** `message` is a cause and a remedy, and the caller names the row. */
export function badRow(message: string): TeamwrightError {
  return new TeamwrightError("invalid_file", message);
}

export function badFile(name: string, problem: string): TeamwrightError {
  return new TeamwrightError("invalid_file", `${name} ${problem}.`);
}

/** A spreadsheet's number or a JSON value, as the text that it stands for. */
export function cellText(value: Json | undefined): string {
  return typeof value === "string" ? value : value === undefined || value === null ? "" : JSON.stringify(value);
}
