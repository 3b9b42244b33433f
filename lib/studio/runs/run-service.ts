import type { Database } from "@/db/database";
import type { Page, PageRequest } from "@/db/paging";
import { listEntries, requestStop } from "@/db/runs/entries";
import { answerQuestion } from "@/db/runs/questions";
import { findRun, findRunInput, listRuns, type Run, type RunInput } from "@/db/runs/runs";
import { TeamwrightError } from "@/lib/base/errors";
import { wholeAnswer } from "@/lib/engine/answer";
import { assertAnswers } from "@/lib/protocol/answers";
import type { Message, TaskResult, ToolFile } from "@/lib/protocol/messages";
import { type Input, type InputRequest, isMessage, type NumberedEvent, stopDetailOf } from "@/lib/protocol/run-events";
import { type Spending, spendingOf } from "@/lib/protocol/spending";
import type { RunEventBus } from "@/lib/runs/delivery/run-event-bus";
import { type Delivery, watchRun } from "@/lib/runs/delivery/watch";
import type { Dispatcher } from "@/lib/runs/dispatch/dispatcher";
import { lastEntry, STOPPED } from "@/lib/runs/journal/ending";
import { type ModelCallDetails, readModelCall } from "@/lib/runs/journal/model-call";
import type { SessionService } from "../sessions/session-service";

interface RunServiceParts {
  database: Database;
  bus: RunEventBus;
  dispatcher: Dispatcher;
  sessions: SessionService;
}

export interface RunReport {
  /** The TaskResult of a completed run, or what a stopped one had said. */
  result: TaskResult | null;
  /** What a chat client is shown of that. */
  answer: string | null;
  /** What the stop reason leaves out. */
  stopDetail: string | null;
  usage: Spending;
  /** What the events that it took over had cost the run that they came from. */
  inheritedUsage: Spending;
}

function resultOf({ outcome, status }: Run, events: NumberedEvent[]): TaskResult | null {
  if (!outcome || status === "failed") return null;
  const messages = new Map(events.flatMap(({ seq, event }) => (isMessage(event) ? [[seq, event]] : [])));
  const ordered = outcome.order?.map((seq) => messages.get(seq) as Message) ?? [...messages.values()];
  return { messages: ordered, stop_reason: outcome.stopReason };
}

function requestFor(pending: InputRequest[], input: Input): InputRequest {
  const { requestId } = input;
  if (requestId === undefined && pending.length > 1) {
    throw new TeamwrightError("bad_request", "The run waits for several answers; say which with requestId.");
  }
  const request = pending.find((candidate) => requestId === undefined || candidate.requestId === requestId);
  if (!request)
    throw new TeamwrightError("conflict", "The run is not waiting for that answer; see what it has pending.");
  assertAnswers(request, input);
  return request;
}

function noSuchRun(id: string): TeamwrightError {
  return new TeamwrightError("not_found", `There is no run ${id}; its session may have been deleted. Check the id.`);
}

/** Reads and steers the runs that `RunStarter` has started. */
export class RunService {
  constructor(private readonly parts: RunServiceParts) {}

  async get(id: string): Promise<Run> {
    const run = await findRun(this.parts.database, id);
    if (!run) throw noSuchRun(id);
    return run;
  }

  /** What the run pinned when it was accepted. */
  async input(id: string): Promise<RunInput> {
    const input = await findRunInput(this.parts.database, id);
    if (!input) throw noSuchRun(id);
    return input;
  }

  async list(sessionId: string, page: PageRequest): Promise<Page<Run>> {
    await this.parts.sessions.get(sessionId);
    return listRuns(this.parts.database, sessionId, page);
  }

  async events({ id, sessionId }: Run, { omitsFileData = false } = {}): Promise<NumberedEvent[]> {
    const entries = await listEntries(this.parts.database, { runId: id, sessionId, eventsOnly: true, omitsFileData });
    return entries.flatMap(({ seq, event }) => (event ? [{ seq, event }] : []));
  }

  /** A file of the ToolCallFinished event number `seq`. */
  async file(id: string, seq: number, index: number): Promise<ToolFile> {
    const range = { runId: id, sessionId: (await this.get(id)).sessionId, after: seq - 1, until: seq };
    const event = (await listEntries(this.parts.database, { ...range, eventsOnly: true }))[0]?.event;
    const file = event?.type === "ToolCallFinished" && event.files?.[index];
    if (file) return file;
    throw new TeamwrightError("not_found", `The run's event ${seq} has no file ${index}; take both from its history.`);
  }

  /** The TaskResult of a completed run, or what a stopped one had said. */
  async result(run: Run): Promise<TaskResult | null> {
    return run.outcome && resultOf(run, await this.events(run, { omitsFileData: true }));
  }

  async report(run: Run): Promise<RunReport> {
    const events = await this.events(run, { omitsFileData: true });
    const inheritedUntil = run.origin?.inheritedUntil ?? 0;
    const result = resultOf(run, events);
    return {
      result,
      answer:
        result &&
        wholeAnswer(
          await this.input(run.id),
          events.map(({ event }) => event),
        ),
      stopDetail: stopDetailOf(events.map(({ event }) => event)) ?? null,
      usage: spendingOf(events.filter(({ seq }) => seq > inheritedUntil).map(({ event }) => event)),
      inheritedUsage: spendingOf(events.filter(({ seq }) => seq <= inheritedUntil).map(({ event }) => event)),
    };
  }

  watch(run: Run, options: { after: number; follow?: boolean; signal: AbortSignal }): AsyncGenerator<Delivery[]> {
    return watchRun({ database: this.parts.database, bus: this.parts.bus, run, ...options });
  }

  async modelCall(id: string, call: string): Promise<ModelCallDetails> {
    const details = await readModelCall(this.parts.database, await this.get(id), call);
    if (!details)
      throw new TeamwrightError(
        "not_found",
        `The run has no model call ${call}; take the name from a ModelCallStarted event.`,
      );
    return details;
  }

  async answer(id: string, input: Input): Promise<void> {
    const { sessionId, pending } = await this.get(id);
    const run = { runId: id, sessionId };
    const { requestId } = requestFor(pending, input);
    const { content, approve } = input;
    if (!(await answerQuestion(this.parts.database, { ...run, id: requestId }, { content, approve }))) {
      throw new TeamwrightError("conflict", "That question already has an answer; see what the run has pending.");
    }
    this.parts.dispatcher.answered(run);
  }

  /** Null where the studio executes its runs itself. */
  countWorkers(): Promise<number | null> {
    return this.parts.dispatcher.countWorkers();
  }

  /** Stopping a run that has ended does nothing. */
  async stop(id: string): Promise<void> {
    const { database, bus, dispatcher } = this.parts;
    const run = { runId: id, sessionId: (await this.get(id)).sessionId };
    const entries = [lastEntry(STOPPED, { seq: 1, isStateSaved: false })];
    if (await requestStop(database, run, { ...STOPPED, entries, snapshotDelta: undefined }))
      bus.publishEntries(id, entries);
    dispatcher.stopped(run);
  }
}
