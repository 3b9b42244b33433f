import { setTimeout as sleep } from "node:timers/promises";
import type { Pause } from "@/lib/engine/effects";
import { untilAborted } from "@/lib/runtime/live-effects";
import type { EffectContext } from "./context";

/** It is recorded once it is over, so a replay does not wait again, and a crash does not cut it short. */
export async function pause(
  { journal, activity }: EffectContext,
  { key, agent, seconds, reason }: Pause,
  signal: AbortSignal,
): Promise<void> {
  if (journal.replay(key)) return;
  await activity.work(signal, async () => {
    journal.notice(reason, agent);
    await untilAborted(sleep(seconds * 1000, undefined, { signal }), signal);
    journal.append(key, null, { seconds });
  });
}
