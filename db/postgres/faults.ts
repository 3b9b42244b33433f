import pg from "pg";
import { messageOf, systemCodeOf } from "@/lib/base/errors";
import { BrokenReferenceError } from "../broken-reference-error";
import { StorageError } from "../storage-error";

const UNREACHABLE = "check that it is running, and that this machine can reach it";

/** By SQLSTATE, or by its class. */
const REMEDIES: [RegExp, string][] = [
  [/^53100/, "free some space on its disk"],
  [/^53300/, "raise its max_connections, or start fewer processes"],
  [/^(53|58)/, "check its machine's memory and disk"],
  [/^(55P03|40P01|40001|57014)/, "end the transaction that holds the lock, or wait for it"],
  [/^25006/, "point --database-uri at the primary server, and check that it takes writes"],
  [/^(08|57|25P03)/, UNREACHABLE],
];

/** The driver gives these no code. */
const LOST_CONNECTION =
  /^(Connection terminated|Client has encountered a connection error|timeout expired|Query read timeout)/;
const FOREIGN_KEY_VIOLATION = "23503";
const POOL_IS_BUSY = "timeout exceeded when trying to connect";

function remedyFor(error: unknown): string | undefined {
  if (error instanceof pg.DatabaseError) return REMEDIES.find(([state]) => state.test(error.code ?? ""))?.[1];
  if (messageOf(error) === POOL_IS_BUSY)
    return "all of this process's connections are waiting, so check that it answers, and end any transaction that holds a lock";
  const isLost = /^E(?!RR_)[A-Z_]+$/.test(systemCodeOf(error) ?? "") || LOST_CONNECTION.test(messageOf(error));
  return isLost ? UNREACHABLE : undefined;
}

/** A `StorageError` for a fault that can clear, or a `BrokenReferenceError`. Any other error is returned as it is. */
export function explain(error: unknown, name: string): unknown {
  if (error instanceof pg.DatabaseError && error.code === FOREIGN_KEY_VIOLATION) return new BrokenReferenceError(error);
  const remedy = error instanceof StorageError ? undefined : remedyFor(error);
  if (!remedy) return error;
  const cause = messageOf(error) || systemCodeOf(error);
  return new StorageError(`PostgreSQL at ${name} is not available (${cause}); ${remedy}.`, error, remedy);
}
