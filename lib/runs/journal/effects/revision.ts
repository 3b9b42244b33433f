import type { EffectContext } from "./context";

export function isRevised({ journal }: EffectContext, key: string): boolean {
  if (journal.replay(key)) return true;
  if (journal.hasUnreplayed(key.slice(0, key.lastIndexOf("/") + 1))) return false;
  journal.append(key, null, {});
  return true;
}
