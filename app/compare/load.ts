import { isTeamwrightError } from "@/lib/base/errors";
import { studio } from "@/lib/studio/current";
import type { ComparedRun, RunCandidate } from "@/lib/studio/runs/views";
import type { Run } from "@/lib/studio/views";

const RECENT_SESSIONS = 50;
const RUNS_PER_SESSION = 3;
const RUNS_OF_OWN_SESSION = 20;

/** Undefined for a run that does not exist. */
export async function loadCompared(id: string): Promise<ComparedRun | undefined> {
  const { runs, sessions } = studio();
  try {
    const run = await runs.get(id);
    const { createdAt, origin, isRetried, teamRevision } = run;
    const [session, { team }, events] = await Promise.all([
      sessions.get(run.sessionId),
      runs.input(id),
      runs.events(run),
    ]);
    const isFresh = !run.startSnapshot && origin?.kind !== "fork";
    return { id, createdAt, origin, isRetried, teamRevision, session, team, events, isFresh };
  } catch (error) {
    if (isTeamwrightError(error) && error.code === "not_found") return undefined;
    throw error;
  }
}

function relationOf(run: Run, to: ComparedRun | undefined): RunCandidate["relation"] {
  if (!to) return undefined;
  if (run.origin?.kind === "fork" && run.origin.runId === to.id) return "fork";
  if (to.origin?.kind === "fork" && to.origin.runId === run.id) return "original";
  return run.sessionId === to.session.id ? "same session" : undefined;
}

/** The latest runs of the latest sessions. Those related to `chosen` come first. */
export async function loadCandidates(chosen: ComparedRun | undefined): Promise<RunCandidate[]> {
  const { runs, sessions } = studio();
  const { items } = await sessions.list({ limit: RECENT_SESSIONS });
  const others = items.filter(({ id }) => id !== chosen?.session.id);
  const lists = [...others, ...(chosen ? [chosen.session] : [])].map(async (session) => {
    const limit = session === chosen?.session ? RUNS_OF_OWN_SESSION : RUNS_PER_SESSION;
    const own = (await runs.list(session.id, { limit })).items.filter(
      ({ id, origin, isRetried }) => id !== chosen?.id && origin?.kind !== "copy" && !isRetried,
    );
    return Promise.all(
      own.map(async (run) => {
        const { id, teamRevision, status, createdAt } = run;
        const { task } = await runs.input(id);
        const later = run.startSnapshot && typeof task === "string" ? ` › ${task.slice(0, 80)}` : "";
        const title = `${session.title ?? "Untitled session"}${later}`;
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
