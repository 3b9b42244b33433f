// A run's events, folded into turns: each a speaker with what they said and did. Every event is folded once.
import { parseJson } from "@/lib/base/json";
import { type ForEachEvent, isForEachEvent, itemPlace, itemsAround } from "@/lib/protocol/for-each";
import type { Message } from "@/lib/protocol/messages";
import { type CutReason, isMessage, type NumberedEvent, type StoredEvent } from "@/lib/protocol/run-events";
import {
  type Content,
  contentsOf,
  type Item,
  type ItemRun,
  type ToolUse,
  type Turn,
} from "../../conversation/cards/items";
import { eventLink } from "../../conversation/links";

export interface Place<Found extends Item = Item> {
  /** Of the turn. */
  index: number;
  item: Found;
  /** The ids of the folds that hide it. */
  folds: string[];
}

type Event<Type extends StoredEvent["type"]> = Extract<StoredEvent, { type: Type }>;
type ToolPlace = Place<Item & ToolUse>;
type ForEachPlace = Place<Item & { kind: "items" }>;

/** An item of a for-each has a transcript of its own. */
interface InnerTranscript {
  transcript: Transcript;
  forEach: ForEachPlace;
  index: number;
}

/** A turn is one row of the virtual list, so a long one goes on in another. */
const MOST_ITEMS = 8;
/** A surfer's view of the page, which its next message shows. */
const SCREENSHOT = /^(marked|screenshot)\.(png|jpe?g)$/;
/** A call's key is its place in the run. This one leads through a participant into a team or an agent inside it. */
const INNER_CALL = /^\d+:([^/]+)\/(?:.*\/)?(?:team\/|\d+:)/;

export class Transcript {
  readonly turns: Turn[] = [];
  /** By link. */
  readonly places = new Map<string, Place>();
  private folded = 0;
  /** The calls that have no result message yet. Providers reuse ids, so the speaker is part of the name. */
  private readonly tools = new Map<string, ToolPlace>();
  private readonly calls = new Map<string, { agent: string; at: string; tool?: ToolPlace | undefined }>();
  private readonly requests = new Map<string, { tool: ToolPlace; isApproval: boolean }>();
  private readonly owners = new Map<string, string | undefined>();
  /** By agent, what has happened that its next message will show. */
  private readonly spent = new Map<string, number>();
  private readonly searches = new Map<string, { link: string; memory: string }[]>();
  private readonly questions = new Map<string, string>();
  private readonly cuts = new Map<string, CutReason | undefined>();
  // These two are by place, and hold only those that are not within another item.
  private readonly forEaches = new Map<string, ForEachPlace>();
  private readonly inner = new Map<string, InnerTranscript>();
  /** The for-eaches whose next message is their list of answers. */
  private readonly answering = new Set<string>();

  /** `within` is for the transcript of one item: its place, and who is told where each link leads. */
  constructor(
    private readonly runId: string,
    private readonly within?: { item: string; onLink(link: string, place: Place): void },
  ) {}

  /** `events` begins with those of earlier calls. */
  extend(events: NumberedEvent[]): this {
    for (const { seq, event } of events.slice(this.folded)) this.fold(event, seq);
    this.folded = Math.max(this.folded, events.length);
    return this;
  }

  /** The participant in whose turns this speaker's words belong. */
  ownerOf(speaker: string): string {
    return this.owners.get(speaker) ?? speaker;
  }

  /** The innermost item at this place. */
  itemAt(item: string): ItemRun | undefined {
    const inner = this.innerAround(item);
    return inner && (this.inner.has(item) ? inner.forEach.item.runs[inner.index] : inner.transcript.itemAt(item));
  }

  private innerAround(item: string): InnerTranscript | undefined {
    return itemsAround(`${item}/`).flatMap((place) => this.inner.get(place) ?? [])[0];
  }

  private link(link: string, place: Place): void {
    this.places.set(link, place);
    this.within?.onLink(link, place);
  }

  private noteOwner(agent: string, key: string): void {
    const own = this.within ? key.slice(this.within.item.length).replace(/^\/(team\/)?/, "") : key;
    this.owners.set(agent, INNER_CALL.exec(own)?.[1]);
  }

  private foldForEach(event: ForEachEvent, link: string): void {
    const { place, agent } = event;
    if (event.type === "ForEachStarted") {
      this.noteOwner(agent, `${place}/`);
      const item = { kind: "items" as const, count: event.count, runs: [], id: link, speaker: agent, link };
      const added = { ...this.add(item), item };
      this.forEaches.set(place, added);
      this.link(link, added);
    }
    const forEach = this.forEaches.get(place);
    if (!forEach) return;
    if (event.type === "ItemStarted") {
      const { index, label } = event;
      const folds = [...forEach.folds, forEach.item.id, link];
      const onLink = (inner: string, found: Place): void =>
        this.link(inner, { index: forEach.index, item: found.item, folds: [...folds, ...found.folds] });
      const transcript = new Transcript(this.runId, { item: itemPlace(event), onLink });
      this.inner.set(itemPlace(event), { transcript, forEach, index });
      forEach.item.runs[index] = { id: link, index, label, turns: transcript.turns };
      this.changeItem({ forEach, index }, {});
    } else if (event.type === "ItemFinished") this.changeItem({ forEach, index: event.index }, { outcome: event });
    else if (event.type === "ForEachFinished" && !event.error) this.answering.add(agent);
  }

  private changeItem({ forEach, index }: Omit<InnerTranscript, "transcript">, fields: Partial<ItemRun>): void {
    const [run, turn] = [forEach.item.runs[index], this.turns[forEach.index]];
    if (run) forEach.item.runs[index] = { ...run, ...fields };
    if (turn) this.turns[forEach.index] = { ...turn };
  }

  private fold(event: StoredEvent, seq: number): void {
    const link = eventLink(this.runId, seq);
    const inner = !isMessage(event) && event.item && this.innerAround(event.item);
    if (inner) {
      inner.transcript.fold(event, seq);
      // If it had failed, a retry has taken it up again.
      this.changeItem(inner, { outcome: undefined });
    } else if (isMessage(event)) this.foldMessage(event, seq);
    else if (isForEachEvent(event)) this.foldForEach(event, link);
    else if (event.type === "InnerMessage" && this.within) this.foldMessage(event.message, seq);
    else if (event.type === "ModelCallStarted" || event.type === "ToolCallStarted") this.startCall(event, link);
    else if (event.type === "ModelCallFinished" || event.type === "ToolCallFinished") this.endCall(event, link);
    else if (event.type === "InputRequested") this.ask(event, link);
    else if (event.type === "InputAnswered") this.answer(event);
    else if (event.type === "MemoryQueried") {
      this.searches.set(event.agent, [...(this.searches.get(event.agent) ?? []), { link, memory: event.memory }]);
    }
  }

  private startCall(event: Event<"ModelCallStarted" | "ToolCallStarted">, link: string): void {
    const { agent, call, at } = event;
    const tool = event.type === "ToolCallStarted" ? this.tools.get(`${agent} ${event.tool.call_id}`) : undefined;
    this.noteOwner(agent, call);
    this.calls.set(call, { agent, at, tool });
    if (event.type === "ModelCallStarted") this.searches.delete(agent);
    if (tool) this.link(link, tool);
    this.change(tool, { link });
  }

  private endCall(event: Event<"ModelCallFinished" | "ToolCallFinished">, link: string): void {
    const call = this.calls.get(event.call);
    if (!call) return;
    this.calls.delete(event.call);
    const duration = Date.parse(event.at) - Date.parse(call.at);
    this.spent.set(call.agent, (this.spent.get(call.agent) ?? 0) + duration);
    if (event.type === "ModelCallFinished") return void this.cuts.set(call.agent, event.finish_reason);
    this.change(call.tool, {
      result: { content: event.content, isError: event.is_error },
      duration,
      stubbed: event.stubbed,
    });
    const files = event.files?.filter(({ name }) => call.tool || !SCREENSHOT.test(name));
    if (files?.length)
      this.add({ kind: "files", files, id: link, speaker: call.agent, link: call.tool?.item.link ?? link });
  }

  private ask({ request }: Event<"InputRequested">, link: string): void {
    const tool = request.kind === "question" ? undefined : this.tools.get(`${request.agent} ${request.tool.call_id}`);
    if (request.kind === "question") this.questions.set(request.agent, link);
    if (!tool) return;
    this.link(link, tool);
    this.requests.set(request.requestId, { tool, isApproval: request.kind === "approval" });
    this.change(tool, { approval: "asked" });
  }

  /** A call that was cut off and is then skipped was not refused: it may have happened. */
  private answer({ requestId, answer }: Event<"InputAnswered">): void {
    const request = this.requests.get(requestId);
    const verdict = answer.approve ? "given" : "refused";
    this.change(request?.tool, { approval: request?.isApproval ? verdict : undefined, stubbed: answer.stubbed });
  }

  private foldMessage(message: Message, seq: number): void {
    const [speaker, id] = [message.source, eventLink(this.runId, seq)];
    const question = this.questions.get(speaker);
    this.questions.delete(speaker);
    // The task of an agent that works as a tool comes in the user's name. The tool's card shows it.
    if (!question && speaker === "user" && this.tools.size) return;
    if (message.type === "ToolCallExecutionEvent") this.settleTools(message, seq);
    const links = [message.id ?? id, id, ...(message.type === "HandoffMessage" ? this.takeHandoffCall(message) : [])];
    if (question) links.push(question);
    if (message.type === "HandoffMessage" && message.target === "user") this.revealQuestion(speaker);
    const searches = message.type === "MemoryQueryEvent" ? (this.searches.get(speaker) ?? []) : [];
    const named = (content: Content): Content =>
      content.kind === "memory" ? { ...content, memories: searches.map(({ memory }) => memory) } : content;
    const cut = message.type === "ThoughtEvent" ? undefined : this.cuts.get(speaker);
    if (cut) this.cuts.delete(speaker);
    const answers = this.answering.delete(speaker) && message.type === "TextMessage" && parseJson(message.content);
    const contents: Content[] = Array.isArray(answers) ? [{ kind: "answers", answers }] : contentsOf(message);
    const [first] = contents.map((content, index) =>
      this.add({
        ...named(content),
        id: `${id}:${index}`,
        speaker,
        link: searches[0]?.link ?? message.id ?? id,
        seq,
        cut,
      }),
    );
    if (first) for (const link of [...links, ...searches.map(({ link }) => link)]) this.link(link, first);
  }

  private settleTools({ source, content: results }: Event<"ToolCallExecutionEvent">, seq: number): void {
    for (const { call_id, content, is_error } of results) {
      const tool = this.tools.get(`${source} ${call_id}`);
      this.tools.delete(`${source} ${call_id}`);
      this.change(tool, { result: { content, isError: is_error ?? false }, seq });
      if (tool) this.link(eventLink(this.runId, seq), tool);
    }
  }

  /** A model hands off by calling a tool, whose card would say the same again. Returns the link that the card had. */
  private takeHandoffCall({ source, content }: Event<"HandoffMessage">): string[] {
    const turn = this.turns.at(-1);
    const index = turn?.speaker === source ? turn.items.findLastIndex(isCallWith(content)) : -1;
    return turn && index >= 0 ? turn.items.splice(index, 1).map(({ link }) => link) : [];
  }

  /** What a model writes beside a tool call counts as a thought. Beside a handoff to the user, it is meant for them. */
  private revealQuestion(speaker: string): void {
    const item = this.turns.at(-1)?.items.at(-1);
    if (item?.kind === "thought" && item.speaker === speaker) Object.assign(item, { kind: "text" });
  }

  private add(item: Item): Place {
    const speaker = this.ownerOf(item.speaker);
    const last = this.turns.at(-1);
    const turn =
      last?.speaker === speaker && last.items.length < MOST_ITEMS ? last : { speaker, items: [], duration: 0 };
    const index = this.turns.length - (turn === last ? 1 : 0);
    const place: Place = { index, item, folds: [] };
    if (speaker === item.speaker) turn.items.push(item);
    else {
      const previous = turn.items.at(-1);
      const fold: Item =
        previous?.kind === "inner" ? previous : { kind: "inner", items: [], id: `${item.id}:inner`, speaker, link: "" };
      if (fold !== previous) turn.items.push(fold);
      fold.items.push(item);
      place.folds.push(fold.id);
    }
    this.turns[index] = { ...turn, duration: turn.duration + (this.spent.get(item.speaker) ?? 0) };
    this.spent.delete(item.speaker);
    if (item.kind === "tool") this.tools.set(`${item.speaker} ${item.callId}`, { ...place, item });
    return place;
  }

  private change(tool: ToolPlace | undefined, fields: Partial<Item & ToolUse>): void {
    const turn = tool && this.turns[tool.index];
    if (!turn) return;
    Object.assign(tool.item, fields);
    this.turns[tool.index] = { ...turn };
  }
}

function isCallWith(result: string): (item: Item) => boolean {
  return (item) => item.kind === "tool" && item.result?.content === result;
}

const transcripts = new WeakMap<NumberedEvent, Transcript>();

/** A run's events only grow, so its first one stands for all its lists. */
export function transcriptOf({ id, events }: { id: string; events: NumberedEvent[] }): Transcript {
  const [first] = events;
  const transcript = (first && transcripts.get(first)) ?? new Transcript(id);
  if (first) transcripts.set(first, transcript);
  return transcript.extend(events);
}
