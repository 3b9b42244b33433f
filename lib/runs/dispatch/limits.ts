export interface RunLimits {
  /** How many runs one process executes at once. A run that waits for a person is not among them. */
  maxActiveRuns: number;
  /** How many runs may be queued, over all processes, before a new one is refused. Tries do not count. */
  maxQueuedRuns: number;
}

export const DEFAULT_LIMITS: RunLimits = { maxActiveRuns: 256, maxQueuedRuns: 1000 };

/** Tries have places of their own beside those of the other runs, so they can never keep one of those waiting. */
export function maxActiveTries(maxActiveRuns: number): number {
  return Math.ceil(maxActiveRuns / 8);
}
