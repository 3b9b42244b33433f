// The ways in which a run is asked of the server.

import type { AnswerOf, OutcomeOf } from "@/lib/api/types";
import type { JsonObject } from "@/lib/base/json";
import type { Task } from "@/lib/protocol/messages";
import type { Session } from "../api/answers";
import { call } from "../api/call";

/** A run that the user has asked for. Without a task, the team resumes. */
export interface RunRequest {
  task?: Task | undefined;
  /** They go with a task that is text. */
  files?: File[] | undefined;
  /** The run to go on with, from the step at which it failed or was stopped. */
  retry?: string | undefined;
  /** The ids of the consent items that the user has allowed for it. */
  allow?: string[] | undefined;
}

/** Without a session, a new one is opened. */
interface Target {
  teamId: string;
  sessionId: string | undefined;
  /** Of a new session. */
  inputs: JsonObject | undefined;
}

export function requestRun(
  { task, files, retry, allow = [] }: RunRequest,
  { teamId, sessionId, inputs }: Target,
  callOnce: typeof call,
): Promise<OutcomeOf<"startRun">> {
  // A run goes on only once, so a second tab that asks for it gets the same run.
  if (retry) return call("retryRun", { id: retry, allow }, { idempotencyKey: `retry ${retry}` });
  if (sessionId) return callOnce("startRun", { id: sessionId, task, allow }, { files });
  return callOnce("startRunInNewSession", { id: teamId, task, inputs, allow }, { files });
}

/** What a run tells of the session that it has opened. It is shown until the session itself can be read. */
export function provisionalSession(
  { sessionId: id, teamRevision, createdAt }: AnswerOf<"startRun">,
  team: Pick<Session, "teamId" | "teamName" | "inputs">,
): Session {
  return {
    id,
    ...team,
    teamRevision,
    title: null,
    status: "queued",
    isWaiting: false,
    forkedFrom: null,
    evaluationId: null,
    isProtected: false,
    createdAt,
    updatedAt: createdAt,
  };
}
