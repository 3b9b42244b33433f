import type { Entry } from "@/db/runs/entries";
import type { RunOutcome } from "@/db/runs/runs";
import type { Failure } from "@/lib/base/errors";
import type { EndStatus } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";

export interface End {
  status: EndStatus;
  outcome: RunOutcome;
}

export const STOPPED: End = { status: "stopped", outcome: { stopReason: "Stopped by the user.", error: null } };

export function failed(error: Failure): End {
  return { status: "failed", outcome: { stopReason: null, error } };
}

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
