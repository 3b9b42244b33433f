// Work on any number of rows is done in steps, each a transaction short enough to hold up nobody.
import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";

/** The most that one step takes on, in bytes. A larger row has a step of its own. */
export const STEP_BYTES = 2_000_000;
export const STEP_ROWS = 500;
/** What a row costs beside its content. */
export const ROW_BYTES = STEP_BYTES / STEP_ROWS;

/** What a row with these columns costs. Neither database reads the values for this. */
export function bytesOf(...columns: SQLiteColumn[]): SQL<number> {
  const lengths = columns.map((column) => sql` + coalesce(octet_length(${column}), 0)`);
  return sql<number>`${sql.raw(String(ROW_BYTES))}${sql.join(lengths)}`;
}

export interface Step<Row> {
  rows: Row[];
  bytes: number;
}

export function inSteps<Row extends { bytes: number }>(rows: Row[], most = STEP_BYTES): Step<Row>[] {
  const steps: Step<Row>[] = [];
  let step: Step<Row> | undefined;
  for (const row of rows) {
    if (!step || step.bytes + row.bytes > most) {
      step = { rows: [], bytes: 0 };
      steps.push(step);
    }
    step.rows.push(row);
    step.bytes += row.bytes;
  }
  return steps;
}
