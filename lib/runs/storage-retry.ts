import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import { StorageError } from "@/db/storage-error";
import { report } from "./background";

const FIRST_PAUSE_MS = 50;
/** Short, so that a worker resumes its runs before other workers treat them as abandoned. */
const LONGEST_PAUSE_MS = 1000;

/** Makes an attempt that is safe to repeat, and makes it again for as long as the database is unavailable. */
export type StorageRetry = <Value>(attempt: () => Promise<Value>) => Promise<Value>;

/** Fails at the first error, for a request that a user is waiting on. */
export const noRetry: StorageRetry = (attempt) => attempt();

/**
 * Once `signal` has aborted, the fault is thrown. `onStall` is called after each failed attempt, and is given null when
 * no attempt waits any more.
 */
export function retryStorageUntil(signal: AbortSignal, onStall?: (fault: StorageError | null) => void): StorageRetry {
  let waiting = 0;

  async function retry<Value>(attempt: () => Promise<Value>, first: unknown): Promise<Value> {
    for (let [error, wait] = [first, FIRST_PAUSE_MS]; ; wait = Math.min(2 * wait, LONGEST_PAUSE_MS)) {
      if (!(error instanceof StorageError) || signal.aborted) throw error;
      report(error);
      onStall?.(error);
      await Promise.allSettled([pause(wait, undefined, { signal })]);
      if (signal.aborted) throw error;
      try {
        return await attempt();
      } catch (thrown) {
        error = thrown;
      }
    }
  }

  return (attempt) =>
    attempt().catch((error: unknown) => {
      if (!(error instanceof StorageError)) throw error;
      waiting++;
      return retry(attempt, error).finally(() => --waiting || onStall?.(null));
    });
}

/**
 * The same database, on which each transaction is retried until the fault clears. A write may be repeated after it has
 * committed.
 */
export function retryingDatabase(database: Database, withRetry: StorageRetry): Database {
  return {
    query: (work) => withRetry(() => database.query(work)),
    read: (work) => withRetry(() => database.read(work)),
    write: (subject, work) => withRetry(() => database.write(subject, work)),
    compact: () => database.compact(),
    purged: () => database.purged(),
    close: () => database.close(),
  };
}
