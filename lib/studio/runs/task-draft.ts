import { newId } from "@/db/database";
import { assertQueueHasRoom, insertRun } from "@/db/runs/new-runs";
import { findLastTeam } from "@/db/sessions/history";
import type { Session } from "@/db/sessions/sessions";
import { lacksLimit } from "@/lib/config/ceiling";
import { type Component, participantName } from "@/lib/config/component";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { stateWithHistory, withHistoryInFront } from "@/lib/engine/history";
import { assertInputsStillFit, assertSameInputs } from "@/lib/engine/inputs";
import { Runner } from "@/lib/engine/runner";
import type { Task } from "@/lib/protocol/messages";
import { renamesSince } from "../sessions/renames";
import { titleOf } from "../sessions/session-title";
import { assertTakesRuns } from "../sessions/try-sessions";
import { nextProtection } from "./next-protection";
import type { DraftServices, Requester, RunDraft, TaskRequest } from "./run-request";

export async function draftTask(
  services: DraftServices,
  request: TaskRequest,
  { evaluationId }: Requester,
): Promise<RunDraft> {
  const { database, teams, sessions, attachments } = services;
  const { files = [], revision, budget, isAnswerStreamed } = request;
  const session = "sessionId" in request ? await sessions.get(request.sessionId) : undefined;
  if (session) assertTakesRuns(session, evaluationId);
  const [teamId, fixed] = ["teamId" in request ? request.teamId : (session as Session).teamId, session?.inputs];
  const chosen =
    request.pinned ?? (await (revision === undefined ? teams.get(teamId) : teams.atRevision(teamId, revision)));
  if (fixed) {
    assertInputsStillFit(chosen.component, fixed);
    assertSameInputs(fixed, request.inputs ?? {}, "start a new session to change it");
  }
  const inputs = fixed ?? sessions.inputsFor(chosen.component, request.inputs);
  const history = ("history" in request && request.history) || [];
  const state = "state" in request ? request.state : undefined;
  const firstProtection = request.protection ?? (evaluationId !== undefined || session?.isProtected ? {} : undefined);

  /** Gives the session the request's files and history, and returns the task that goes with them. */
  async function prepareSession(sessionId: string, team: Component): Promise<Task | undefined> {
    const typed = typeof request.task === "string" ? request.task : "";
    const task = files.length ? await attachments.task(sessionId, typed, files) : request.task;
    if (state) await sessions.startFrom(sessionId, state);
    if (state || !history.length) return task;
    // Magentic-One clears its agents as each task begins, so only the task can carry what came before.
    if (isKind(team, magenticOneTeam)) return withHistoryInFront(task, history);
    const told = stateWithHistory(new Runner(team).saveState(), participantName(team), history);
    await sessions.replaceState(sessionId, told, team);
    return task;
  }

  return {
    team: chosen,
    store(admission, { team, consent, stored }) {
      async function insertInto(sessionId: string) {
        // Saved files are not taken back, because another message with the same file may name them by then.
        if (files.length && evaluationId === undefined) await assertQueueHasRoom(database, admission.maxQueuedRuns);
        const task = await prepareSession(sessionId, stored.component);
        const last = "sessionId" in request ? await findLastTeam(database, sessionId) : undefined;
        const renames = last && (last.revision === stored.revision ? last.renames : renamesSince(last, team));
        const protection =
          last && session?.isProtected
            ? await nextProtection(database, { runId: last.runId, sessionId }, last.protection)
            : firstProtection;
        const input = {
          team,
          task,
          ...(Object.keys(inputs).length > 0 && { inputs }),
          time: new Date().toISOString(),
          consent,
          seed: newId(),
          budget,
          isAnswerStreamed,
          protection,
          lacksLimit: lacksLimit(stored.component),
          ...(renames?.length && { renames }),
        };
        const run = { ...admission, sessionId, input, teamRevision: stored.revision, title: titleOf(task) };
        return { runId: await insertRun(database, run), sessionId };
      }
      if (session) return insertInto(session.id);
      const isProtected = firstProtection !== undefined;
      return sessions.createFor({ teamId, inputs, evaluationId: evaluationId ?? null, isProtected }, insertInto);
    },
  };
}
