// The rows of the chat's virtual list.

import type { InputRequest } from "@/lib/protocol/run-events";
import type { Replacement } from "../../api/answers";
import type { ItemRun, Turn } from "../../conversation/cards/items";
import {
  askingItemOf,
  type Finish,
  finishOf,
  type LiveRun,
  pendingOf,
  shownRuns,
  signInRequestsOf,
  speakersOf,
} from "../../conversation/run-state";
import { transcriptOf } from "./turns";

/** A reply that is being written, or was when the run ended. The text is empty until its first words come. */
export interface Writing {
  speaker: string;
  text: string;
}

export type TurnRow = { kind: "turn"; runId: string; turn: Turn; writing: Writing[]; isLive: boolean; goesOn: boolean };

export type Row = { key: string } & (
  | TurnRow
  | { kind: "request"; runId: string; request: InputRequest; item: ItemRun | undefined }
  | { kind: "queued"; run: LiveRun }
  | { kind: "ending"; run: LiveRun; finish: Finish }
  | { kind: "replacement"; cause: Replacement["cause"] }
);

const NOBODY: Writing[] = [];

/** A reply keeps its row, and so its height, when it becomes a message. */
export function turnKey(runId: string, index: number): string {
  return `${runId}:${index}`;
}

function writingIn(run: LiveRun): Writing[] {
  const pending = pendingOf(run);
  const working = finishOf(run) ? [] : speakersOf(run).filter((name) => !pending.some(({ agent }) => agent === name));
  return [...new Set([...run.unfinished.map(({ source }) => source), ...working])].map((speaker) => ({
    speaker,
    text: run.unfinished.findLast(({ source }) => source === speaker)?.content ?? "",
  }));
}

function rowsOfRun(run: LiveRun): Row[] {
  const [runId, finish, transcript, writing] = [run.id, finishOf(run), transcriptOf(run), writingIn(run)];
  const lastIndex = transcript.turns.length - 1;
  const newcomers = new Set(writing.map(({ speaker }) => transcript.ownerOf(speaker)));
  newcomers.delete(transcript.turns[lastIndex]?.speaker ?? "");
  const turns = [...transcript.turns, ...[...newcomers].map((speaker) => ({ speaker, items: [], duration: 0 }))];
  const rows = turns.map((turn, index): Row => {
    const own =
      index < lastIndex ? NOBODY : writing.filter(({ speaker }) => transcript.ownerOf(speaker) === turn.speaker);
    const goesOn = turns[index - 1]?.speaker === turn.speaker;
    return { kind: "turn", key: turnKey(runId, index), runId, turn, writing: own, isLive: !finish, goesOn };
  });
  for (const request of pendingOf(run)) {
    const place = askingItemOf(run, request);
    const item = place === undefined ? undefined : transcript.itemAt(place);
    rows.push({ kind: "request", key: `${runId}:${request.requestId}`, runId, request, item });
  }
  if (!run.events.length && !run.isCancelled) rows.push({ kind: "queued", key: turnKey(runId, 0), run });
  if (finish && (finish.error || (finish.stop_reason && run.events.length > 1) || signInRequestsOf(run).length))
    rows.push({ kind: "ending", key: `${runId}:end`, run, finish });
  return rows;
}

const known = new WeakMap<LiveRun, Row[]>();

export function rowsOf(runs: LiveRun[], replacements: Replacement[]): Row[] {
  const marks = [...replacements];
  const marksUntil = (time: number): Row[] =>
    marks
      .splice(0, marks.findLastIndex(({ at }) => at <= time) + 1)
      .map(({ cause, at }) => ({ kind: "replacement", key: `${cause}:${at}`, cause }));
  const rows = shownRuns(runs).flatMap((run) => {
    const own = known.get(run) ?? rowsOfRun(run);
    known.set(run, own);
    return marksUntil(run.createdAt).concat(own);
  });
  return rows.concat(marksUntil(Number.POSITIVE_INFINITY));
}
