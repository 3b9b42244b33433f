// The ways in which a run is asked of the server.
import { retryRun, type Started, startRun } from "@/app/actions/runs";
import { deleteSession, prepareSession } from "@/app/actions/sessions";
import type { Outcome } from "@/lib/base/errors";
import type { Task } from "@/lib/protocol/messages";
import { fetchOutcome, outcomeOf } from "../ui/call-server";

/** A run that the user has asked for. Without a task, the team resumes. */
export interface RunRequest {
  task?: Task | undefined;
  /** They go with a task that is text. */
  files?: File[] | undefined;
  /** The run to go on with, from the step at which it failed or was stopped. */
  retry?: string | undefined;
}

/** Without a session, a new one is opened. */
interface Target {
  teamId: string;
  sessionId: string | undefined;
}

export function postFiles<Value>(url: string, task: string, files: File[]): Promise<Outcome<Value>> {
  const body = new FormData();
  body.set("task", task);
  for (const file of files) body.append("file", file);
  return fetchOutcome(url, { method: "POST", body });
}

/** An action takes 1 MB at most, so files go by a route. */
async function startWithFiles(target: Target, task: string, files: File[]): Promise<Outcome<Started>> {
  const { value: ready, error: refusal } = await outcomeOf(prepareSession(target));
  if (refusal) return { error: refusal };
  if ("review" in ready) return { value: ready };
  const { session } = ready;
  const { value, error } = await postFiles<{ id: string }>(`/api/sessions/${session.id}/runs`, task, files);
  if (error && !target.sessionId) await outcomeOf(deleteSession(session.id));
  if (error) return { error };
  const run = { id: value.id, createdAt: ready.now, origin: null, teamRevision: session.teamRevision };
  return { value: { session, run } };
}

export function requestRun({ task, files, retry }: RunRequest, target: Target): Promise<Outcome<Started>> {
  if (retry) return outcomeOf(retryRun({ runId: retry }));
  if (files?.length && typeof task === "string") return startWithFiles(target, task, files);
  return outcomeOf(startRun({ ...target, task }));
}
