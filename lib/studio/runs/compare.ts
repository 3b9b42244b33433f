// What the Compare page reads.

import type { Run } from "@/db/runs/runs";
import { isTeamwrightError } from "@/lib/base/errors";
import type { SessionService } from "../sessions/session-service";
import { titleOf } from "../sessions/session-title";
import type { RunService } from "./run-service";
import type { ComparedRun, RunCandidate } from "./views";

interface Services {
  runs: RunService;
  sessions: SessionService;
}

const RECENT_SESSIONS = 50;
const RUNS_PER_SESSION = 3;
const RUNS_OF_OWN_SESSION = 20;

/** Undefined for a run that does not exist. */
export async function findComparedRun({ runs, sessions }: Services, id: string): Promise<ComparedRun | undefined> {
  try {
    const run = await runs.get(id);
    const { createdAt, origin, isRetried, teamRevision } = run;
    const [session, { team }, events] = await Promise.all([
      sessions.get(run.sessionId),
      runs.input(id),
      runs.events(run, { omitsFileData: true }),
    ]);
    const isFresh = !run.startSnapshot && origin?.kind !== "fork" && session.evaluationId === null;
    return { id, createdAt, origin, isRetried, teamRevision, session, team, events, isFresh };
  } catch (error) {
    if (isTeamwrightError(error) && error.code === "not_found") return undefined;
    throw error;
  }
}

function relationOf(run: Run, to: Run | undefined): RunCandidate["relation"] {
  if (!to) return undefined;
  if (run.origin?.kind === "fork" && run.origin.runId === to.id) return "fork";
  if (to.origin?.kind === "fork" && to.origin.runId === run.id) return "original";
  return run.sessionId === to.sessionId ? "same session" : undefined;
}

/** The latest runs of the latest sessions. Those related to the run `runId` come first. */
export async function runsToCompareWith(
  { runs, sessions }: Services,
  runId: string | undefined,
): Promise<RunCandidate[]> {
  const chosen = runId === undefined ? undefined : await runs.get(runId);
  const chosenSession = chosen && (await sessions.get(chosen.sessionId));
  const { items } = await sessions.list({ limit: RECENT_SESSIONS });
  const others = items.filter(({ id }) => id !== chosen?.sessionId);
  const lists = [...others, ...(chosenSession ? [chosenSession] : [])].map(async (session) => {
    const limit = session === chosenSession ? RUNS_OF_OWN_SESSION : RUNS_PER_SESSION;
    const own = (await runs.list(session.id, { limit })).items.filter(
      ({ id, origin, isRetried, endedAt, startSnapshot }) =>
        id !== chosen?.id && origin?.kind !== "copy" && !isRetried && !(endedAt && startSnapshot === null),
    );
    return Promise.all(
      own.map(async (run) => {
        const { id, teamRevision, status, createdAt } = run;
        const { task } = await runs.input(id);
        const later = run.startSnapshot && titleOf(task);
        const title = `${session.title ?? "Untitled session"}${later ? ` › ${later}` : ""}`;
        return {
          id,
          title,
          teamName: session.teamName,
          teamRevision,
          status,
          createdAt,
          relation: relationOf(run, chosen),
        };
      }),
    );
  });
  const candidates = (await Promise.all(lists)).flat();
  return [...candidates.filter(({ relation }) => relation), ...candidates.filter(({ relation }) => !relation)];
}
