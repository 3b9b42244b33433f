import type { EffectContext } from "./context";

export function readClock({ journal, clockLag }: EffectContext, key: string): number {
  const recorded = journal.replay(key)?.record;
  if (recorded) return Number(recorded.now);
  const now = Date.now() - clockLag;
  journal.append(key, null, { now });
  return now;
}
