import { statSync } from "node:fs";
import type Sqlite from "better-sqlite3";

/** A shorter log is not worth the writes to disk that emptying it takes. */
const KEPT_BYTES = 256 * 1024;

/**
 * Moves the write-ahead log into the database and empties it, unless another process is using it. Left to itself,
 * SQLite keeps the log at the largest size that it has had, which is some megabytes.
 */
export function trimLog(client: Sqlite.Database): void {
  try {
    if (statSync(`${client.name}-wal`).size > KEPT_BYTES) client.pragma("wal_checkpoint(truncate)");
  } catch {
    // What is committed is safe in the log, and the next write reports a fault that lasts.
  }
}
