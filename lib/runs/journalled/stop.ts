import type { StopDecision } from "@/lib/config/run-events";
import { timestamp } from "../stamps";
import type { Recording } from "./recording";

export function noteStop({ journal }: Recording, key: string, decision: StopDecision): void {
  if (!journal.replay(key)) journal.append(key, { type: "StopDecided", ...decision, at: timestamp() });
}
