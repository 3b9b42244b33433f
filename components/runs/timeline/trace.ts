// A run's events, folded into steps. Each event is read once, however often the run grows.
import { captionOf } from "@/lib/protocol/attachments";
import { describeProgress, type ForEachEvent, isForEachEvent, itemPlace } from "@/lib/protocol/for-each";
import { type FunctionCall, isChatMessage, type MemoryContent, type Message } from "@/lib/protocol/messages";
import { costAt, findPrice, type Price } from "@/lib/protocol/prices";
import {
  isMessage,
  type NumberedEvent,
  type RunOrigin,
  type StoredEvent,
  withoutAttempt,
} from "@/lib/protocol/run-events";
import { eventLink } from "../../conversation/links";
import { formatCount } from "../../ui/format";
import { forEachOpening } from "./for-each-steps";
import { closingOf, type Opening, openingOf, type Step } from "./steps";

export interface Trace {
  runId: string;
  /** The text that the run began with, if any. */
  task: string | undefined;
  steps: Step[];
  /** The step behind a link from the chat. */
  stepAt(link: string): Step | undefined;
}

function timeOf(event: StoredEvent): number {
  return Date.parse(("at" in event ? event.at : event.created_at) ?? "");
}

function describePassages(passages: MemoryContent[]): string {
  const scores = passages.map(({ metadata }) => metadata?.score).filter((score) => typeof score === "number");
  const count = formatCount(passages.length, "passage");
  return scores.length ? `${count}, best ${Math.max(...scores).toFixed(2)}` : count;
}

interface Requested {
  call: FunctionCall;
  bound: Step["bound"];
  link: string | undefined;
  start: number;
}

class Fold {
  /** How many of the run's events it has read. */
  count = 0;
  private trace: Trace | undefined;
  private task: string | undefined;
  private seq = 0;
  private time = 0;
  /** The place of the item that the event being read is in. */
  private item: string | undefined;
  private readonly steps: Step[] = [];
  /** By the place of each for-each. */
  private readonly progress = new Map<string, { count: number; finished: Set<number>; failed: Set<number> }>();
  // These four hold places in `steps`.
  private readonly holders = new Map<string | undefined, number>();
  private readonly open = new Map<string, number>();
  private readonly links = new Map<string, number>();
  private readonly latest = new Map<string, number>();
  /** For each agent, the calls that its model asked for and that have no step yet. */
  private readonly requested = new Map<string, Requested[]>();
  /** The key of each tool call, by its agent and the provider's id for it. */
  private readonly toolCalls = new Map<string, string>();

  constructor(
    private readonly runId: string,
    readonly reusedUntil: number,
    readonly prices: Price[],
  ) {}

  read(events: NumberedEvent[]): Trace {
    if (this.trace && this.count === events.length) return this.trace;
    for (const { seq, event } of events.slice(this.count)) {
      this.seq = seq;
      // A message that a program sent may carry any time, or none.
      this.time = (isMessage(event) && !this.steps.length ? undefined : timeOf(event)) || this.time;
      this.item = isMessage(event) ? undefined : event.item;
      this.readEvent(this.item && event.type === "InnerMessage" ? event.message : event);
    }
    this.count = events.length;
    const steps = [...this.steps];
    this.trace = { runId: this.runId, task: this.task, steps, stepAt: (link) => steps[this.links.get(link) ?? -1] };
    return this.trace;
  }

  private readEvent(event: StoredEvent): void {
    this.reopen(this.item);
    if (isForEachEvent(event)) this.readForEach(event);
    const [closing, opening] = [closingOf(event), openingOf(event)];
    if (closing) this.close(...closing);
    if (event.type === "RunFinished")
      for (const awaited of [...this.open.keys()]) this.close(awaited, { wasCutOff: true });
    if (event.type === "ToolCallStarted") {
      this.claim(event.agent, event.tool.call_id);
      this.toolCalls.set(`${this.own(event.agent)} ${event.tool.call_id}`, event.call);
    }
    if (event.type === "InputRequested" && event.request.kind !== "question") {
      const { kind, agent, tool } = event.request;
      this.claim(agent, tool.call_id);
      if (kind === "repeat") this.cutOff((call) => call === this.toolCalls.get(`${this.own(agent)} ${tool.call_id}`));
    }
    // A run that a stop decision ended needs no second line to say so.
    if (opening?.kind === "Done" && this.steps.at(-1)?.kind === "Stop") return;
    if (opening) this.begin(opening);
    else if (isMessage(event)) this.readMessage(event);
  }

  /** The copies of an agent share its name. */
  private own(agent: string): string {
    return this.item ? `${this.item}/${agent}` : agent;
  }

  private readForEach(event: ForEachEvent): void {
    const { place } = event;
    if (event.type === "ForEachStarted")
      this.progress.set(place, { count: event.count, finished: new Set(), failed: new Set() });
    if (event.type === "ItemFinished") this.finishItem(event);
    else if (event.type === "ForEachFinished") {
      this.reopen(place);
      this.close(place, { problem: event.error?.message });
    } else this.begin(forEachOpening(event));
  }

  private finishItem(event: Extract<ForEachEvent, { type: "ItemFinished" }>): void {
    const { place } = event;
    this.reopen(itemPlace(event));
    this.close(itemPlace(event), { problem: event.error?.message, result: event.answer });
    const progress = this.progress.get(place);
    if (!progress) return;
    const { count, finished, failed } = progress;
    finished.add(event.index);
    if (event.error) failed.add(event.index);
    else failed.delete(event.index);
    const summary = describeProgress({ count, finished: finished.size, failed: failed.size });
    this.update(this.holders.get(place) ?? -1, { summary });
  }

  /** A retry goes on with the item that failed, and with all that hold it. */
  private reopen(holds: string | undefined): void {
    const place = this.holders.get(holds);
    if (holds === undefined || place === undefined || this.open.has(holds)) return;
    this.open.set(holds, place);
    this.update(place, { end: undefined, problem: undefined });
    this.reopen(this.steps[place]?.within);
  }

  private readMessage(message: Message): void {
    const { source, id } = message;
    if (!this.steps.length && isChatMessage(message)) {
      const text = [message.content].flat().find((part) => typeof part === "string");
      this.task ??= text && captionOf(text);
    }
    if (message.type === "ToolCallRequestEvent") {
      const calls = message.content.map((call, index) => ({
        call,
        bound: message.teamwright?.bound[index],
        link: id,
        start: this.time,
      }));
      this.requested.set(this.own(source), calls);
    } else if (message.type === "ToolCallExecutionEvent") {
      for (const result of message.content) this.addUnstarted(source, result);
    } else if (message.type === "MemoryQueryEvent") {
      this.addPassages(source, message.content, id);
    }
    // A message that no step names, such as the answer after a thought, belongs to its speaker's latest step.
    const place = this.latest.get(this.own(source)) ?? this.holders.get(this.item);
    if (id === undefined || place === undefined) return;
    if (!this.links.has(id)) this.links.set(id, place);
    if (message.type === "TextMessage" && this.steps[place]?.kind === "Model")
      this.update(place, { result: message.content });
  }

  private claim(agent: string, callId: string): Requested | undefined {
    const calls = this.requested.get(this.own(agent)) ?? [];
    const index = calls.findIndex(({ call }) => call.id === callId);
    return index < 0 ? undefined : calls.splice(index, 1)[0];
  }

  /** A call that never left the engine: one to an agent, or one that named no tool or had bad arguments. */
  private addUnstarted(agent: string, result: { call_id: string; content: string; is_error: boolean | null }): void {
    const requested = this.claim(agent, result.call_id);
    const isHandoff = !result.is_error && requested?.call.name.startsWith("transfer_to_");
    if (!requested || isHandoff) return;
    const { call, bound, link, start } = requested;
    const outcome = result.is_error ? { problem: result.content } : { result: result.content, start };
    const values = { arguments: call.arguments };
    this.begin({ kind: "Tool", agent, summary: call.name, values, bound, link, isSpan: true, ...outcome });
  }

  /** A searched memory has its step already. A list, which is not searched, has none. */
  private addPassages(agent: string, passages: MemoryContent[], link: string | undefined): void {
    const found = { summary: describePassages(passages), passages };
    const place = this.latest.get(this.own(agent)) ?? -1;
    const search = this.steps[place];
    if (search?.kind === "Memory" && !search.passages) this.update(place, found);
    else this.begin({ kind: "Memory", agent, link, ...found });
  }

  private begin({ awaits, ...opening }: Opening): void {
    const { runId, seq, time } = this;
    const [place, isReused] = [this.steps.length, seq <= this.reusedUntil];
    const link = opening.link ?? eventLink(runId, seq);
    if (awaits) {
      this.cutOff((earlier) => withoutAttempt(earlier) === withoutAttempt(awaits));
      this.open.set(awaits, place);
    }
    const timing = awaits ? { isSpan: true } : { end: time };
    this.steps.push({
      id: `${runId}/${place}`,
      runId,
      seq,
      start: time,
      isReused,
      within: this.item,
      ...timing,
      ...opening,
      link,
    });
    this.links.set(link, place);
    if (opening.holds) this.holders.set(opening.holds, place);
    if (opening.agent && (awaits || opening.kind === "Tool" || opening.kind === "Memory"))
      this.latest.set(this.own(opening.agent), place);
  }

  private close(awaited: string, fields: Partial<Step>): void {
    const place = this.open.get(awaited) ?? -1;
    const price = fields.usage && findPrice(this.prices, this.steps[place]?.summary ?? "");
    const cost = fields.cost ?? (price && fields.usage && costAt(price, fields.usage, fields.tokenDetails));
    this.update(place, { ...fields, end: this.time, cost, isReused: this.seq <= this.reusedUntil });
    this.open.delete(awaited);
  }

  /** For calls that an earlier stretch of the run left open. */
  private cutOff(isAffected: (awaited: string) => boolean): void {
    for (const awaited of [...this.open.keys()].filter(isAffected))
      this.close(awaited, { wasCutOff: true, isEndUnknown: true });
  }

  /** Replaces the step, so that a trace that was handed out never changes. */
  private update(place: number, fields: Partial<Step>): void {
    const step = this.steps[place];
    if (step) this.steps[place] = { ...step, ...fields };
  }
}

interface TracedRun {
  id: string;
  events: NumberedEvent[];
  origin?: RunOrigin | null | undefined;
}

/** A run's list of events is replaced as it grows, but its first event stays. */
const folds = new WeakMap<NumberedEvent, Fold>();

/** `prices` are the user's own, for the calls that had no price when they were made. */
export function traceOf({ id, events, origin }: TracedRun, prices: Price[]): Trace {
  const [first] = events;
  const reusedUntil = origin?.inheritedUntil ?? 0;
  const begun = first && folds.get(first);
  const isUsable = begun?.prices === prices && begun.reusedUntil === reusedUntil && begun.count <= events.length;
  const fold = isUsable ? begun : new Fold(id, reusedUntil, prices);
  if (first) folds.set(first, fold);
  return fold.read(events);
}
