import { isSliceOver } from "@/lib/base/time-slice";
import { untilAborted } from "@/lib/runtime/live-effects";
import type { EffectContext } from "./context";

/** Lets other work in if runs have held the thread for long, as turns that call nothing and a long replay do. */
export async function shareThread({ journal, activity }: EffectContext, signal: AbortSignal): Promise<void> {
  if (!isSliceOver()) return;
  await activity.busyWith(journal.pause());
  signal.throwIfAborted();
}

export async function beginTurn(context: EffectContext, signal: AbortSignal, place: string): Promise<void> {
  const { journal, activity, budgetTracker } = context;
  await shareThread(context, signal);
  if (!journal.isReplaying) {
    if (journal.isBehind) await activity.busyWith(untilAborted(journal.flush(), signal));
    activity.beginTurn(place);
  }
  signal.throwIfAborted();
  if (!journal.isReplayingInherited) budgetTracker.countTurn(place);
}
