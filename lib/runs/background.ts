// Work that no request waits for, and whose failures therefore go to the log.
import { LeaseLostError } from "@/db/runs/leases";
import { StorageError } from "@/db/storage-error";
import { messageOf } from "@/lib/base/errors";

const QUIET_MS = 30_000;
const lastSeen = new Map<string, number>();

/**
 * A fault fails every run at each try, so it is logged once, and again only if it returns after `QUIET_MS` without it.
 */
export function report(error: unknown): void {
  if (error instanceof LeaseLostError) return;
  const [fault, now] = [error instanceof StorageError ? error.fault : messageOf(error), performance.now()];
  for (const [seen, at] of lastSeen) if (now - at > QUIET_MS) lastSeen.delete(seen);
  if (!lastSeen.has(fault)) console.error(`${messageOf(error)} (It will be tried again.)`);
  lastSeen.set(fault, now);
}

/** For a write that its caller can do without. Any error but a fault of the database is thrown on. */
export function skipIfUnavailable(error: unknown): void {
  if (!(error instanceof StorageError)) throw error;
  report(error);
}

/** Does `work` every `ms`, never twice at once. Returns the function that ends this and waits for the last. */
export function repeat(ms: number, work: () => Promise<void>): () => Promise<void> {
  let current: Promise<void> | undefined;
  const timer = setInterval(() => {
    current ??= work()
      .catch(report)
      .finally(() => {
        current = undefined;
      });
  }, ms);
  return async () => {
    clearInterval(timer);
    await current;
  };
}
