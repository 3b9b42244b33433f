import type { FinishedRun, FinishedSession } from "@/db/autogen-import/imports";
import type { Team } from "@/db/teams/teams";
import { participantName } from "@/lib/config/component";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { stateWithHistory } from "@/lib/engine/history";
import { Runner } from "@/lib/engine/runner";
import { isChatMessage } from "@/lib/protocol/messages";
import type { Snapshot } from "@/lib/runs/journal/snapshot";
import type { RunTranscript, Transcript } from "./transcripts";

function toRun({ messages, stopReason, error: cause, ...run }: RunTranscript, team: Team): FinishedRun {
  const error = cause === null ? null : ({ code: "run_failed", message: cause } as const);
  const at = new Date(run.endedAt).toISOString();
  return {
    ...run,
    input: { team: team.component, consent: [], seed: run.key },
    outcome: { stopReason, error },
    events: [
      ...messages,
      { type: "RunFinished", status: run.status, stop_reason: stopReason, error, state_saved: true, at },
    ],
  };
}

/** AutoGen Studio keeps no state, so one is made in which the team has heard these runs, after all that it had. */
function snapshotAfter({ runs }: Transcript, { component }: Team, before: Snapshot | undefined): Snapshot {
  const history = runs.flatMap(({ messages }) => messages.filter(isChatMessage).map((message) => ({ message })));
  if (before) return { ...before, state: stateWithHistory(before.state, participantName(component), history) };
  // A team that cannot be built has no state to fill. Once mended, its agents hear this thread as newcomers do.
  const fresh = diagnose(component).some(isError)
    ? { type: "TeamState", agent_states: { thread: {} } }
    : new Runner(component).saveState();
  return { state: stateWithHistory(fresh, participantName(component), history), positions: {}, requests: {} };
}

export function finishedSession(transcript: Transcript, team: Team, before: Snapshot | undefined): FinishedSession {
  const { key, title, createdAt, runs } = transcript;
  return {
    key,
    title,
    createdAt,
    teamId: team.id,
    teamRevision: team.revision,
    runs: runs.map((run) => toRun(run, team)),
    snapshotDelta: runs.length ? { set: snapshotAfter(transcript, team, before) } : undefined,
  };
}
