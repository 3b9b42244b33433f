// A run's events, folded into turns: each a speaker with what they said and did. Every event is folded once.
import type { Message } from "@/lib/protocol/messages";
import { type CutReason, isMessage, type NumberedEvent, type StoredEvent } from "@/lib/protocol/run-events";
import { type Content, contentsOf, type Item, type ToolUse } from "../../conversation/cards/items";
import { eventLink } from "../../conversation/links";

/** It is replaced by a copy whenever it or one of its items changes. */
export interface Turn {
  speaker: string;
  items: Item[];
  /** The milliseconds that its model and tool calls took. */
  duration: number;
}

export interface Place<Found extends Item = Item> {
  /** Of the turn. */
  index: number;
  item: Found;
  /** The id of the fold that hides it. */
  fold?: string | undefined;
}

type Event<Type extends StoredEvent["type"]> = Extract<StoredEvent, { type: Type }>;
type ToolPlace = Place<Item & ToolUse>;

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

  constructor(private readonly runId: string) {}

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

  private fold(event: StoredEvent, seq: number): void {
    const link = eventLink(this.runId, seq);
    if (isMessage(event)) this.foldMessage(event, seq);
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
    this.owners.set(agent, INNER_CALL.exec(call)?.[1]);
    this.calls.set(call, { agent, at, tool });
    if (event.type === "ModelCallStarted") this.searches.delete(agent);
    if (tool) this.places.set(link, tool);
    this.change(tool, { link });
  }

  private endCall(event: Event<"ModelCallFinished" | "ToolCallFinished">, link: string): void {
    const call = this.calls.get(event.call);
    if (!call) return;
    this.calls.delete(event.call);
    const duration = Date.parse(event.at) - Date.parse(call.at);
    this.spent.set(call.agent, (this.spent.get(call.agent) ?? 0) + duration);
    if (event.type === "ModelCallFinished") return void this.cuts.set(call.agent, event.finish_reason);
    this.change(call.tool, { result: { content: event.content, isError: event.is_error }, duration });
    const files = event.files?.filter(({ name }) => call.tool || !SCREENSHOT.test(name));
    if (files?.length)
      this.add({ kind: "files", files, id: link, speaker: call.agent, link: call.tool?.item.link ?? link });
  }

  private ask({ request }: Event<"InputRequested">, link: string): void {
    const tool = request.kind === "question" ? undefined : this.tools.get(`${request.agent} ${request.tool.call_id}`);
    if (request.kind === "question") this.questions.set(request.agent, link);
    if (!tool) return;
    this.places.set(link, tool);
    this.requests.set(request.requestId, { tool, isApproval: request.kind === "approval" });
    this.change(tool, { approval: "asked" });
  }

  /** A call that was cut off and is then skipped was not refused: it may have happened. */
  private answer({ requestId, answer }: Event<"InputAnswered">): void {
    const request = this.requests.get(requestId);
    const verdict = answer.approve ? "given" : "refused";
    this.change(request?.tool, { approval: request?.isApproval ? verdict : undefined });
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
    const [first] = contentsOf(message).map((content, index) =>
      this.add({
        ...named(content),
        id: `${id}:${index}`,
        speaker,
        link: searches[0]?.link ?? message.id ?? id,
        seq,
        cut,
      }),
    );
    if (first) for (const link of [...links, ...searches.map(({ link }) => link)]) this.places.set(link, first);
  }

  private settleTools({ source, content: results }: Event<"ToolCallExecutionEvent">, seq: number): void {
    for (const { call_id, content, is_error } of results) {
      const tool = this.tools.get(`${source} ${call_id}`);
      this.tools.delete(`${source} ${call_id}`);
      this.change(tool, { result: { content, isError: is_error ?? false }, seq });
      if (tool) this.places.set(eventLink(this.runId, seq), tool);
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
    const place: Place = { index, item };
    if (speaker === item.speaker) turn.items.push(item);
    else {
      const previous = turn.items.at(-1);
      const fold: Item =
        previous?.kind === "inner" ? previous : { kind: "inner", items: [], id: `${item.id}:inner`, speaker, link: "" };
      if (fold !== previous) turn.items.push(fold);
      fold.items.push(item);
      place.fold = fold.id;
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
