export interface RunLimits {
  /** How many runs one process executes at once. A run that waits for a person is not among them. */
  maxActiveRuns: number;
  /** How many runs may be queued, over all processes, before a new one is refused. */
  maxQueuedRuns: number;
}

export const DEFAULT_LIMITS: RunLimits = { maxActiveRuns: 256, maxQueuedRuns: 1000 };
