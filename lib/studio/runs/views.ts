import type { RecordedRun } from "@/db/sessions/history";
import type { Session } from "@/db/sessions/sessions";
import type { Component } from "@/lib/config/component";
import type { RunStatus } from "@/lib/protocol/run-events";

export interface ComparedRun extends RecordedRun {
  session: Session;
  /** As the run pinned it. */
  team: Component;
  /** It is no fork and began with no saved state, so its task in a new session is a fair match for it. */
  isFresh: boolean;
}

/** A run that another may be compared with. */
export interface RunCandidate {
  id: string;
  title: string;
  teamName: string;
  teamRevision: number;
  status: RunStatus;
  createdAt: number;
  /** How it is related to the run at hand. */
  relation: "fork" | "original" | "same session" | undefined;
}
