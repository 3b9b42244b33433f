// What reading a file of cases gives.
import type { TestCase } from "./test-case";

export interface ColumnReading {
  /** The header or the key, as written. */
  name: string;
  /** In a few words, such as `The task` or `The input customer_id`. Null if the column was ignored. */
  readAs: string | null;
}

export interface RowProblem {
  /** As a spreadsheet or an editor numbers it, from 1. */
  row: number;
  /** A whole sentence that names the row, the cause and the remedy. */
  message: string;
  /** The row gave no case. Otherwise its case has a check that we cannot make, and never passes. */
  isLeftOut: boolean;
}

export interface CaseFile {
  cases: TestCase[];
  columns: ColumnReading[];
  problems: RowProblem[];
  /** What had to be assumed about the whole file, in sentences. */
  notes: string[];
}
