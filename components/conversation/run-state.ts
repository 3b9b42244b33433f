// What a client knows of a run, all of it derived from the run's events.

import type { AnswerOf } from "@/lib/api/types";
import { WANTS_SIGN_IN } from "@/lib/config/connections/mcp-sign-in";
import { itemPlace } from "@/lib/protocol/for-each";
import type { ChunkEvent } from "@/lib/protocol/messages";
import {
  type Answer,
  type InputRequest,
  type NumberedEvent,
  type RunStatus,
  type TraceEvent,
  withoutAttempt,
} from "@/lib/protocol/run-events";
import type { Delivery } from "@/lib/studio/views";
import type { RecordedRun } from "../api/answers";

export type RunView = Pick<RecordedRun, "id" | "createdAt" | "events">;

export interface LiveRun
  extends RunView,
    Partial<Pick<RecordedRun, "origin" | "isRetried" | "isImported" | "teamRevision">> {
  /** The replies being written, each as one chunk with all its text so far. */
  unfinished: ChunkEvent[];
  /** The message that this tab sent, to show while the run waits its turn. */
  queuedText?: string | undefined;
  /** Stopped while it waited its turn. */
  isCancelled?: boolean;
  /** Why it stands still, while its database cannot be used. */
  hold?: string | undefined;
}

type FoundRun = AnswerOf<"startRun"> & Pick<LiveRun, "queuedText">;

/** Adds the runs that are not there yet, keeping the order in which they were started. Their times become milliseconds, as in a history. */
export function withRuns(runs: LiveRun[], found: FoundRun[]): LiveRun[] {
  const known = new Set(runs.map(({ id }) => id));
  const added = found
    .filter(({ id }) => !known.has(id))
    .map(({ id, createdAt, origin, teamRevision, queuedText }) => ({
      id,
      createdAt: Date.parse(createdAt),
      origin,
      teamRevision,
      queuedText,
      events: [],
      unfinished: [],
    }));
  return added.length ? [...runs, ...added].sort((left, right) => left.createdAt - right.createdAt) : runs;
}

export type Finish = Extract<TraceEvent, { type: "RunFinished" }>;

export function finishOf({ events }: RunView): Finish | undefined {
  const last = events.at(-1)?.event;
  return last?.type === "RunFinished" ? last : undefined;
}

/** The errors that ask for a sign-in to an MCP server. A tool call fails by itself, and its run goes on. */
export function signInRequestsOf({ events }: RunView): string[] {
  return events
    .flatMap(({ event }) => {
      if (event.type === "ToolCallFinished") return event.is_error ? [event.content] : [];
      return event.type === "RunFinished" && event.error ? [event.error.message] : [];
    })
    .filter((error) => error.includes(WANTS_SIGN_IN));
}

/** Runs take turns, so the first that has not ended is the one under way. */
export function activeRun(runs: LiveRun[]): LiveRun | undefined {
  return runs.find((run) => !finishOf(run));
}

/** A retry begins with the events of the run that failed, and takes its place. */
export function shownRuns(runs: LiveRun[]): LiveRun[] {
  const retried = new Set(runs.flatMap(({ origin }) => (origin?.kind === "retry" ? origin.runId : [])));
  return runs.filter(({ id, isRetried }) => !isRetried && !retried.has(id));
}

interface UnderWay {
  pending: InputRequest[];
  speakers: string[];
  /** The place of the item that made each request, by its id. */
  askingItems: Map<string, string | undefined>;
}

/** Every selector asks at every change of the store, so it is worked out once for each list of events. */
const underWay = new WeakMap<NumberedEvent[], UnderWay>();

function underWayIn(events: NumberedEvent[]): UnderWay {
  const known = underWay.get(events);
  if (known) return known;
  const [pending, calls] = [new Map<string, InputRequest>(), new Map<string, string>()];
  const askingItems = new Map<string, string | undefined>();
  /** The outermost for-each around each item, which speaks for all in it. */
  const forEaches = new Map<string | undefined, string>();
  for (const { event } of events) {
    if (event.type === "InputRequested") {
      pending.set(event.request.requestId, event.request);
      askingItems.set(event.request.requestId, event.item);
    } else if (event.type === "ItemStarted") forEaches.set(itemPlace(event), forEaches.get(event.item) ?? event.agent);
    else if (event.type === "InputAnswered") pending.delete(event.requestId);
    else if (event.type === "ModelCallStarted" || event.type === "ToolCallStarted")
      calls.set(withoutAttempt(event.call), forEaches.get(event.item) ?? event.agent);
    else if (event.type === "ModelCallFinished" || event.type === "ToolCallFinished")
      calls.delete(withoutAttempt(event.call));
  }
  const found = { pending: [...pending.values()], speakers: [...new Set(calls.values())], askingItems };
  underWay.set(events, found);
  return found;
}

export function pendingOf(run: RunView | undefined): InputRequest[] {
  return run && !finishOf(run) ? underWayIn(run.events).pending : [];
}

export function askingItemOf(run: RunView, { requestId }: InputRequest): string | undefined {
  return underWayIn(run.events).askingItems.get(requestId);
}

export function answerTo(runs: RunView[], { requestId }: InputRequest): Answer | undefined {
  for (const { event } of runs.flatMap(({ events }) => events)) {
    if (event.type === "InputAnswered" && event.requestId === requestId) return event.answer;
  }
  return undefined;
}

export function statusOf(runs: LiveRun[]): RunStatus | null {
  const [active, last] = [activeRun(runs), runs.at(-1)];
  if (active && !active.events.length) return "queued";
  if (active) return pendingOf(active).length ? "waiting" : "running";
  return (last && finishOf(last)?.status) ?? null;
}

/** The agents that have a model or tool call under way. */
export function speakersOf(run: RunView | undefined): string[] {
  return run ? underWayIn(run.events).speakers : [];
}

/** An event that the run already has is skipped, so each message shows once whatever the connection does. */
export function withDeliveries(run: LiveRun, deliveries: Delivery[]): LiveRun {
  let { events, hold } = run;
  const unfinished = new Map(run.unfinished.map((chunk) => [chunk.full_message_id, chunk]));
  for (const { seq, event } of deliveries) {
    if (event.type === "ModelClientStreamingChunkEvent") {
      const before = unfinished.get(event.full_message_id)?.content ?? "";
      unfinished.set(event.full_message_id, { ...event, content: before + event.content });
    } else if (event.type === "Notice" && event.held !== undefined) hold = event.held ? event.text : undefined;
    else if (seq !== undefined && seq > (events.at(-1)?.seq ?? 0)) {
      if (events === run.events) events = [...events];
      events.push({ seq, event });
      hold = undefined;
      if ("id" in event) unfinished.delete(event.id ?? "");
    }
  }
  return { ...run, events, hold, unfinished: [...unfinished.values()] };
}
