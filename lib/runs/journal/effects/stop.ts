import type { StopDecision } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import type { EffectContext } from "./context";

export function noteStop({ journal }: EffectContext, key: string, decision: StopDecision): void {
  if (!journal.replay(key)) journal.append(key, { type: "StopDecided", ...decision, at: timestamp() });
}
