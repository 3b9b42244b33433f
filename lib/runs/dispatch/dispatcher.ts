import type { RunKey } from "@/db/runs/runs";

/**
 * Gets runs to workers. Each call reports a change that is already stored, which polling finds a little later if the
 * notification is lost, so none of these calls can fail.
 */
export interface Dispatcher {
  queued(sessionId: string): void;
  stopped(run: RunKey): void;
  answered(run: RunKey): void;
  /** Null if runs need no separate worker. This asks the database, and so can fail. */
  countWorkers(): Promise<number | null>;
  close(): Promise<void>;
}
