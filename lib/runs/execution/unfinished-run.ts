// What a session keeps of a run that was stopped or failed: its last whole turn, and what the chat showed after that.
import type { Entry } from "@/db/runs/entries";
import type { RunInput } from "@/db/runs/runs";
import type { Failure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { Runner, taskKey, taskMessages } from "@/lib/engine/runner";
import { StateReader } from "@/lib/engine/state";
import { readUnfinished, withUnfinished } from "@/lib/engine/unfinished";
import type { ChatMessage } from "@/lib/protocol/messages";
import { emitMessage } from "../journal/effects/message";
import type { Journal } from "../journal/journal";
import type { Snapshot } from "../journal/snapshot";
import { withoutRefused } from "./refused-messages";
import type { Checkpoint } from "./run-team";
import { shownMessages } from "./shown-messages";

interface UnfinishedRun {
  input: RunInput;
  start: Snapshot | undefined;
  checkpoint: Checkpoint | undefined;
  entries: Entry[];
  error: Failure | null;
}

/** Records the task of a run that ends before its team has begun, at the place where a retry looks for it. */
export function showTask(journal: Journal, { task, seed }: RunInput): void {
  if (journal.entries.some(({ key }) => key === taskKey(0))) return;
  for (const [index, draft] of taskMessages(task).entries())
    emitMessage({ journal, seed }, { key: taskKey(index), draft, hidden: false });
}

/** Undefined for a team that cannot be built, which is then why the run failed. */
function freshState({ team }: RunInput): JsonObject | undefined {
  try {
    return new Runner(team).saveState();
  } catch {
    return undefined;
  }
}

function unheardMessages({ input, start, checkpoint, entries }: UnfinishedRun): ChatMessage[] {
  // A lead clears its members as each task begins, so it must be told of the whole turns too.
  if (checkpoint && !isKind(input.team, magenticOneTeam))
    return shownMessages(entries.filter(({ key }) => Number(/^(\d+):/.exec(key)?.[1]) >= checkpoint.turn));
  const own = shownMessages(entries).filter(({ source }) => source !== MANAGER_NAMES.magenticOne);
  return [...readUnfinished(start?.state, new StateReader("strict")), ...own];
}

/** Those that were there when a model last answered. */
function acceptedMessages(run: UnfinishedRun): ChatMessage[] {
  const answered = run.entries.findLastIndex(
    ({ event }) => event?.type === "ModelCallFinished" && !event.error && !event.cut_off,
  );
  return answered < 0 ? [] : unheardMessages({ ...run, entries: run.entries.slice(0, answered) });
}

export function stateAfter(run: UnfinishedRun): Pick<Snapshot, "state" | "positions"> | undefined {
  const { input, start, checkpoint, error } = run;
  const messages = unheardMessages(run);
  if (!checkpoint && !messages.length) return undefined;
  const { state = freshState(input), positions = {} } = checkpoint ?? start ?? {};
  const kept = error?.remedy ? withoutRefused(messages, error.remedy, acceptedMessages(run)) : messages;
  return state && { state: withUnfinished(state, kept), positions };
}
