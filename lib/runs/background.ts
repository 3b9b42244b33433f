// Work that no request waits for, and whose failures therefore go to the log.
import { LeaseLostError } from "@/db/leases";
import { messageOf } from "@/lib/config/errors";

const QUIET_MS = 30_000;
let last = { message: "", at: 0 };

/** A fault fails every run at each try, so the same message is not repeated at once. */
export function report(error: unknown): void {
  const now = { message: messageOf(error), at: performance.now() };
  if (error instanceof LeaseLostError || (now.message === last.message && now.at - last.at < QUIET_MS)) return;
  last = now;
  console.error(`${now.message} (It will be tried again.)`);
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
