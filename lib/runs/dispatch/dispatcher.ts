import type { RunKey } from "@/db/runs/runs";

/**
 * Gets runs to workers. It is told of what is already stored, and finds that by itself a little later if the word is
 * lost, so none of these calls can fail.
 */
export interface Dispatcher {
  queued(sessionId: string): void;
  stopped(run: RunKey): void;
  answered(run: RunKey): void;
  close(): Promise<void>;
}
