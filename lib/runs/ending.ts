import type { Entry } from "@/db/entries";
import type { RunOutcome } from "@/db/runs";
import type { EndStatus } from "@/lib/config/run-events";
import { timestamp } from "./stamps";

export interface End {
  status: EndStatus;
  outcome: RunOutcome;
}

export const STOPPED: End = { status: "stopped", outcome: { stopReason: "Stopped by the user.", error: null } };

/** Every run's last entry. */
export function lastEntry(
  { status, outcome }: End,
  { seq, isStateSaved }: { seq: number; isStateSaved: boolean },
): Entry {
  const { stopReason: stop_reason, error } = outcome;
  const event = {
    type: "RunFinished",
    status,
    stop_reason,
    error,
    state_saved: isStateSaved,
    at: timestamp(),
  } as const;
  return { seq, key: "end", event, record: null };
}
