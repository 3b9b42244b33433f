// What can be asked of `RunStarter`, and what each kind of request is turned into.

import type { Database } from "@/db/database";
import type { Admission } from "@/db/runs/new-runs";
import type { RunInput, RunKey, RunSource } from "@/db/runs/runs";
import type { Team } from "@/db/teams/teams";
import type { Caller } from "@/lib/auth/caller";
import type { JsonObject } from "@/lib/base/json";
import type { Budget } from "@/lib/config/budget";
import type { Protection } from "@/lib/config/evals/test-case";
import type { HistoryEntry } from "@/lib/engine/history";
import type { Task } from "@/lib/protocol/messages";
import type { Workspaces } from "@/lib/runs/workspaces";
import type { AttachmentService, SentFile } from "../sessions/attachment-service";
import type { SessionService } from "../sessions/session-service";
import type { NewTeam, TeamService } from "../teams/team-service";
import type { PinnedTeam } from "./pinned-team";
import type { RunService } from "./run-service";

/** Who asks, and from where. */
export interface Requester {
  caller: Caller;
  source: RunSource;
  /** With the source `eval`: the evaluation or proof that the run is a try of. Such a run is always protected. */
  evaluationId?: string | undefined;
  /** Requests of one caller that share it start one run between them. */
  idempotencyKey?: string | undefined;
}

/** What a task and a fork can both have. */
interface RunOptions {
  /** The team to run, from `pinTeam`. The session still belongs to the stored team. */
  pinned?: PinnedTeam | undefined;
  /** For a new session, all of whose runs and forks are then protected. A fork adds it to the original's, with no live tool. */
  protection?: Protection | undefined;
}

/** A task for a session, or for a team in a new session. Without a task, the team resumes. */
export type TaskRequest = (
  | { sessionId: string }
  | { teamId: string; history?: HistoryEntry[] | undefined; state?: JsonObject | undefined }
) &
  RunOptions & {
    kind: "task";
    task?: Task | undefined;
    /** For a new session. One that exists takes only the inputs that it has. */
    inputs?: JsonObject | undefined;
    /** They go with a task that is text. */
    files?: SentFile[] | undefined;
    /** An earlier version of the team. */
    revision?: number | undefined;
    /** Limits that replace the team's own. */
    budget?: Budget | undefined;
    isAnswerStreamed?: RunInput["isAnswerStreamed"];
  };

/** A new run in a new session, which is the same as `runId` up to and including one event. */
export interface ForkRequest extends RunOptions {
  kind: "fork";
  runId: string;
  eventId: number;
  /** Replaces that event's text. */
  content?: string | undefined;
  /** The team from there on. It is stored as a team of its own, and starts with the consent of `teamId` or the session's team. */
  component?: unknown;
  trust?: boolean | undefined;
  /** Those that the team from there on declares, and the original's did not. */
  inputs?: JsonObject | undefined;
  /** Without `component`: the stored team from there on. */
  teamId?: string | undefined;
  /** Without `component`: an earlier version of that team, or else of the session's. */
  revision?: number | undefined;
}

/** A new run in the same session, which takes over the steps of one that failed or was stopped. */
export interface RetryRequest {
  kind: "retry";
  runId: string;
}

export type RunRequest = (TaskRequest | ForkRequest | RetryRequest) & {
  /**
   * The ids of the consent items that the user has just allowed. A caller that sends it, even empty, can show a review, so
   * it is also asked about a default key, which a program's run goes without.
   */
  allow?: string[] | undefined;
};

/** A team that has passed validation and review. */
export interface CheckedTeam extends Pick<RunInput, "team" | "consent"> {
  /** As it was written. It has an id unless it is pinned or new. */
  stored: PinnedTeam & { id?: string };
}

/** A request that has been read, and of which nothing is stored yet. */
export type RunDraft =
  | {
      team: Team | NewTeam | PinnedTeam;
      /** How a program consents to what this team does. */
      consentRemedy?: string;
      store(admission: Admission, team: CheckedTeam): Promise<RunKey>;
    }
  /** It goes on with the team that an earlier run pinned. */
  | { team?: undefined; store(admission: Admission): Promise<RunKey> };

export interface DraftServices {
  database: Database;
  workspaces: Workspaces;
  teams: TeamService;
  sessions: SessionService;
  runs: RunService;
  attachments: AttachmentService;
}
