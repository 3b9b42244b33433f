import type { Entry } from "@/db/runs/entries";
import type { RunEvent } from "@/lib/protocol/run-events";
import type { LiveChunk } from "./run-event-bus";

/** A stored event has its number; a chunk and the notice of a stall have none. */
export interface Delivery {
  seq?: number;
  event: RunEvent;
}

const WHOLE = Number.POSITIVE_INFINITY;

/** How far one reader has come in a run's entries, and in the text of each of its replies. */
export class Position {
  /** By the id of the reply's message. */
  private readonly lengths = new Map<string, number>();

  /** `last` is the number of the last entry that the reader has. */
  constructor(public last: number) {}

  /** What of this item is new to the reader. */
  advance(item: Pick<Entry, "seq" | "event"> | LiveChunk): Delivery | undefined {
    if (!("seq" in item)) return this.advanceReply(item);
    const { seq, event } = item;
    if (seq <= this.last) return undefined;
    this.last = seq;
    // A call that a crash cut off begins its reply again.
    if (event?.type === "ModelCallStarted") this.lengths.delete(event.message_id);
    else if (event && "id" in event && event.id) this.lengths.set(event.id, WHOLE);
    return event ? { seq, event } : undefined;
  }

  private advanceReply({ offset, ...chunk }: LiveChunk): Delivery | undefined {
    const had = this.lengths.get(chunk.full_message_id) ?? 0;
    const end = offset + chunk.content.length;
    if (offset > had || end <= had) return undefined;
    this.lengths.set(chunk.full_message_id, end);
    chunk.content = chunk.content.slice(had - offset);
    return { event: chunk };
  }
}
