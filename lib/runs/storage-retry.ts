import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import { StorageError } from "@/db/storage-error";
import { report } from "./background";

const FIRST_PAUSE_MS = 50;
/** Short, so that a worker is back at its runs before the others take them for abandoned. */
const LONGEST_PAUSE_MS = 1000;

/** Makes an attempt that is safe to repeat, and makes it again for as long as the database is at fault. */
export type StorageRetry = <Value>(attempt: () => Promise<Value>) => Promise<Value>;

/** For a caller whom someone is waiting for, and who had better hear of a fault. */
export const noRetry: StorageRetry = (attempt) => attempt();

/**
 * Once `signal` has aborted, the fault is thrown. `onHold` hears of each failed attempt, and is given null when no
 * attempt waits any more.
 */
export function retryStorageUntil(signal: AbortSignal, onHold?: (fault: StorageError | null) => void): StorageRetry {
  let waiting = 0;

  async function persist<Value>(attempt: () => Promise<Value>, first: unknown): Promise<Value> {
    for (let [error, wait] = [first, FIRST_PAUSE_MS]; ; wait = Math.min(2 * wait, LONGEST_PAUSE_MS)) {
      if (!(error instanceof StorageError) || signal.aborted) throw error;
      report(error);
      onHold?.(error);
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
      return persist(attempt, error).finally(() => --waiting || onHold?.(null));
    });
}

/** The same database, on which each transaction waits a fault out. A write may be repeated after it has committed. */
export function retryingDatabase(database: Database, withRetry: StorageRetry): Database {
  return {
    query: (work) => withRetry(() => database.query(work)),
    read: (work) => withRetry(() => database.read(work)),
    write: (subject, work) => withRetry(() => database.write(subject, work)),
    compact: () => database.compact(),
    close: () => database.close(),
  };
}
