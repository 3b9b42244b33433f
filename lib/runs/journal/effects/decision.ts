import type { RuleDecision } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import type { EffectContext } from "./context";

export function noteDecision({ journal }: EffectContext, key: string, decision: RuleDecision): void {
  if (!journal.replay(key)) journal.append(key, { type: "RuleDecided", ...decision, at: timestamp() });
}
