import type { Recording } from "./recording";

export function readClock({ journal }: Recording, key: string): number {
  const recorded = journal.replay(key)?.record;
  if (recorded) return Number(recorded.now);
  const now = Date.now();
  journal.append(key, null, { now });
  return now;
}
