// The recorded conversation that a proof or a search forks, and the case that its forks are to finish.
import { findEvaluation, readPinnedCases } from "@/db/evals/evaluations";
import { listRunIdsUpTo, listTrySessions } from "@/db/evals/proofs";
import type { Run, RunInput } from "@/db/runs/runs";
import type { Session } from "@/db/sessions/sessions";
import { TeamwrightError } from "@/lib/base/errors";
import { MAX_FORKED_RUNS, type Subject } from "@/lib/config/evals/proof";
import type { TestCase } from "@/lib/config/evals/test-case";
import { tryPlace } from "@/lib/config/evals/verdict-letters";
import { displayText } from "@/lib/engine/message-text";
import { linesOf } from "@/lib/evals/conversation";
import { type RecordedStep, stepsOf } from "@/lib/evals/steps";
import { splitNote } from "@/lib/protocol/attachments";
import { hasEnded, isMessage, type NumberedEvent } from "@/lib/protocol/run-events";
import type { EvaluationParts } from "../evaluation-parts";
import { countsOf } from "../progress";
import { approvalsIn } from "../recorded-approvals";

export interface RecordedRun {
  run: Run;
  input: RunInput;
  events: NumberedEvent[];
}

export interface Conversation {
  session: Session;
  /** Oldest first. */
  runs: RecordedRun[];
  /** Every fork goes on with this run's team. */
  last: RecordedRun;
  steps: RecordedStep[];
  testCase: TestCase;
  /** That of the evaluation that it is a try of. */
  judgeModelId: string | undefined;
}

/** A fork is sent each later task again, which only works for plain text. A run that failed would fail every fork. */
async function readRuns(parts: EvaluationParts, last: Run, most: number): Promise<RecordedRun[]> {
  const recorded: RecordedRun[] = [];
  for (const id of await listRunIdsUpTo(parts.database, last)) {
    const run = await parts.runs.get(id);
    if (recorded.length && run.isRetried) continue;
    if (recorded.length && run.status !== "completed") break;
    const input = await parts.runs.input(run.id);
    recorded.unshift({ run, input, events: await parts.runs.events(run, { omitsFileData: true }) });
    if (recorded.length >= most || typeof input.task !== "string" || splitNote(input.task).files.length) break;
  }
  return recorded;
}

/** The user says again what they said. */
function caseOfSession(runs: RecordedRun[], { inputs }: Session): TestCase {
  const [task = "", ...turns] = runs.flatMap(({ input, events }) => {
    const lines = linesOf(events.map(({ event }) => event).filter(isMessage));
    const replies = lines.filter(({ role }) => role === "reply").map(({ message }) => displayText(message));
    return [typeof input.task === "string" ? input.task : "", ...replies];
  });
  const { approvals } = approvalsIn(runs.flatMap(({ events }) => events.map(({ event }) => event)));
  return { task, turns, inputs, approvals, checks: [] };
}

async function caseOfTry({ database }: EvaluationParts, { id, evaluationId }: Session) {
  const evaluation = evaluationId === null ? undefined : await findEvaluation(database, evaluationId);
  if (evaluation?.kind !== "set") return undefined;
  const [tried] = await listTrySessions(database, evaluation.id, id);
  if (!tried) return undefined;
  const first = tryPlace(tried.number, countsOf(evaluation.outline)).case;
  const [pinned] = await readPinnedCases(database, evaluation.id, { first, limit: 1, hasState: false });
  return pinned && { testCase: pinned.case, judgeModelId: evaluation.outline.request.judgeModelId };
}

export async function readConversation(parts: EvaluationParts, { id, checks }: Subject): Promise<Conversation> {
  const run = await parts.runs.get(id);
  if (!hasEnded(run.status))
    throw new TeamwrightError("conflict", `This run is ${run.status}; wait for its end, or stop it.`);
  const session = await parts.sessions.get(run.sessionId);
  const tried = await caseOfTry(parts, session);
  // A case's turns are counted from its task, so a try is read whole.
  const runs = await readRuns(parts, run, tried ? Number.POSITIVE_INFINITY : MAX_FORKED_RUNS);
  const testCase = tried?.testCase ?? caseOfSession(runs, session);
  return {
    session,
    runs,
    last: runs.at(-1) as RecordedRun,
    steps: stepsOf(runs.map(({ events }) => events)),
    testCase: { ...testCase, checks: checks ?? testCase.checks },
    judgeModelId: tried?.judgeModelId,
  };
}
