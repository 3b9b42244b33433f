import Sqlite from "better-sqlite3";
import { BrokenReferenceError } from "../broken-reference-error";
import { StorageError } from "../storage-error";

/** By SQLite's primary result code. */
const FAULTS: Record<string, string> = {
  BUSY: "is locked by another program; close that program, or wait for it to finish",
  FULL: "cannot grow, because its disk is full; free some space there",
  IOERR: "could not be read or written; check its disk and the free space there",
  READONLY: "is read-only; give this user the right to write to it and to its folder",
};

function resultCodeOf(error: unknown): string {
  return (error instanceof Sqlite.SqliteError && error.code.split("_")[1]) || "";
}

export function isLocked(error: unknown): boolean {
  return resultCodeOf(error) === "BUSY";
}

/** A `StorageError` for a fault that can clear, or a `BrokenReferenceError`. Any other error is returned as it is. */
export function explain(error: unknown, file: string): unknown {
  if (error instanceof Sqlite.SqliteError && error.code === "SQLITE_CONSTRAINT_FOREIGNKEY")
    return new BrokenReferenceError(error);
  const fault = FAULTS[resultCodeOf(error)];
  return fault ? new StorageError(`The database ${file} ${fault}.`, error) : error;
}
