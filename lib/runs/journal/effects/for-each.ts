import type { ForEachEvent } from "@/lib/protocol/for-each";
import { timestamp } from "@/lib/runtime/ids-and-times";
import type { EffectContext } from "./context";

export function recallForEach({ journal }: EffectContext, key: string): ForEachEvent | undefined {
  return journal.replay(key)?.event as ForEachEvent | undefined;
}

export async function noteForEach(
  { journal, activity, live }: EffectContext,
  key: string,
  event: ForEachEvent,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  if (journal.replay(key)) return;
  journal.append(key, { ...event, at: timestamp() });
  await activity.busyWith(live.closeItem(event, signal));
}
