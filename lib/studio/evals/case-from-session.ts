// Makes a test case of a session's conversation, up to one of its messages.

import type { Database } from "@/db/database";
import type { Run, RunInput } from "@/db/runs/runs";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { jsonPieces } from "@/lib/base/json/pieces";
import type { Check } from "@/lib/config/evals/checks";
import type { Stub, TestCase } from "@/lib/config/evals/test-case";
import { modelText } from "@/lib/engine/message-text";
import { linesOf } from "@/lib/evals/conversation";
import { captionOf, splitNote } from "@/lib/protocol/attachments";
import { isChatMessage } from "@/lib/protocol/messages";
import { isMessage, type StoredEvent } from "@/lib/protocol/run-events";
import { recordedResults } from "@/lib/runs/fork/recorded-results";
import { renamedState } from "@/lib/runs/fork/renamed-state";
import { loadSnapshot } from "@/lib/runs/journal/snapshot";
import type { RunService } from "../runs/run-service";
import type { SessionService } from "../sessions/session-service";
import { stateFor } from "../sessions/team-change";
import type { TeamService } from "../teams/team-service";
import { approvalsIn } from "./recorded-approvals";
import { callsIn, suggestedChecks } from "./suggested-checks";

/** In characters. Every try of the case stores its state again. */
const LARGEST_STATE = 5_000_000;
const LONGEST_HISTORY = 200_000;

interface Services {
  database: Database;
  teams: TeamService;
  sessions: SessionService;
  runs: RunService;
}

export interface CaseOfRun {
  teamId: string;
  /** It has no checks yet. */
  testCase: TestCase;
  /** The start of its task. */
  title: string;
  suggested: Check[];
  /** What the case lacks of the session, in sentences. */
  notes: string[];
}

type Start = Pick<TestCase, "state" | "history"> & { note?: string };

function isLarge(state: JsonObject): boolean {
  let length = 0;
  for (const piece of jsonPieces(state)) {
    length += piece.length;
    if (length > LARGEST_STATE) return true;
  }
  return false;
}

/** The latest words of the runs before this one, back to the last reset. */
async function historyBefore({ sessions }: Services, run: Run): Promise<TestCase["history"]> {
  const { runs, replacements } = await sessions.history(run.sessionId, { omitsFileData: true });
  const resetAt = replacements.findLast(({ cause, at }) => cause === "reset" && at <= run.createdAt)?.at ?? 0;
  const lines = runs
    .slice(
      0,
      runs.findIndex(({ id }) => id === run.id),
    )
    .filter(({ isRetried, createdAt }) => !isRetried && createdAt >= resetAt)
    .flatMap(({ events }) => linesOf(events.map(({ event }) => event).filter(isMessage)));
  const history: NonNullable<TestCase["history"]> = [];
  let room = LONGEST_HISTORY;
  for (const { role, message } of lines.toReversed()) {
    const content = modelText(message).slice(0, room).toWellFormed();
    history.push({ role: role === "team" ? "assistant" : "user", content });
    room -= content.length + 1;
    if (room <= 0) break;
  }
  return history.length ? history.reverse() : undefined;
}

async function startOf(services: Services, run: Run, input: RunInput, teamId: string): Promise<Start> {
  // An imported run never pinned a state.
  if (run.startSnapshot === null) return { history: await historyBefore(services, run) };
  const saved = run.startSnapshot && (await loadSnapshot(services.database, run.sessionId, run.startSnapshot))?.state;
  if (!saved) return {};
  if (isLarge(saved)) {
    const note = "What the team remembered is too large for a case, so the case starts from the latest messages' text.";
    return { history: await historyBefore(services, run), note };
  }
  const { component, revision } = await services.teams.get(teamId);
  const isEdited = revision !== run.teamRevision;
  return { state: isEdited ? stateFor(component, saved, input) : renamedState(saved, input.renames ?? []) };
}

/** An imported run has its calls only in its messages. */
function stubsIn(events: StoredEvent[], isImported: boolean): Stub[] {
  if (!isImported) return recordedResults(events.map((event) => ({ event })));
  return callsIn(events).flatMap(({ name: tool, args, result }) =>
    result
      ? { tool, arguments: args, result: result.content, isError: result.is_error ?? false, isRecorded: true }
      : [],
  );
}

const isQuestion = (event: StoredEvent): boolean =>
  event.type === "InputRequested" && event.request.kind === "question";

/**
 * The case takes the run's task again, from the state that the run began with. It has the user's replies up to event
 * `eventId`, and what the tools answered until the team next asked the user a question.
 */
export async function caseOfRun(services: Services, runId: string, eventId: number): Promise<CaseOfRun> {
  const run = await services.runs.get(runId);
  const { teamId } = await services.sessions.get(run.sessionId);
  const all = await services.runs.events(run, { omitsFileData: true });
  const input = await services.runs.input(runId);
  if (!all.some(({ seq }) => seq === eventId))
    throw new TeamwrightError("not_found", `The run has no event ${eventId}; take the number from its history.`);
  const end = all.findIndex(({ seq, event }) => seq > eventId && isQuestion(event));
  const events = all.slice(0, end < 0 ? undefined : end).map(({ event }) => event);

  const lines = linesOf(events.filter(isMessage));
  // The journal has the task as the team heard it, which in a fork may be an edit of the one that was sent.
  const told = events
    .filter(isChatMessage)
    .slice(0, [input.task ?? []].flat().length || Number(lines[0]?.role === "task"));
  const [first] = told;
  const isPlain =
    told.length === 1 && first?.source === "user" && (first.type === "TextMessage" || typeof input.task === "string");
  const task = isPlain ? modelText(first) : told.length ? told : input.task;
  if (task === undefined) {
    const message = "This run went on without a message, and a case needs a task; choose a message of another run.";
    throw new TeamwrightError("bad_request", message);
  }

  const turns = lines.filter(({ role }) => role === "reply").map(({ message }) => modelText(message));
  const stubs = stubsIn(events, run.startSnapshot === null);
  const { approvals, isMixed } = approvalsIn(events);
  const { note, ...start } = await startOf(services, run, input, teamId);
  const texts = typeof task === "string" ? [task] : [task].flat().map(modelText);
  const files = [...texts, ...turns].flatMap((text) => splitNote(text).files.map(({ name }) => name));
  return {
    teamId,
    testCase: {
      task,
      checks: [],
      ...start,
      inputs: input.inputs,
      ...(turns.length && { turns }),
      ...(stubs.length && { stubs }),
      ...(approvals.length && { approvals }),
    },
    title: captionOf(texts.at(-1) ?? "")
      .slice(0, 300)
      .toWellFormed(),
    suggested: suggestedChecks(input.team, events.slice(told.length)),
    notes: [
      note,
      files.length > 0 &&
        `The case keeps the text and the pictures that the model was shown, but a tool will not find ${files.join(", ")} in its folder.`,
      isMixed && "One tool was both approved and refused. The case gives the last answer every time.",
    ].filter((one) => typeof one === "string"),
  };
}
