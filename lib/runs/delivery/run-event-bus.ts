import type { Entry } from "@/db/runs/entries";
import type { ChunkEvent } from "@/lib/protocol/messages";

/** `offset` is how much of its reply comes before it. */
export type LiveChunk = ChunkEvent & { offset: number };
export type LiveItem = Entry | LiveChunk;
type Listener = (item: LiveItem) => void;

/** Passes what this process's runs do to those who watch them. It keeps only the text of unfinished replies. */
export class RunEventBus {
  private readonly listeners = new Map<string, Set<Listener>>();
  private readonly unfinished = new Map<string, Map<string, ChunkEvent>>();
  private readonly stalls = new Map<string, string>();

  /** The listener first gets each unfinished reply as one chunk. Returns the function that ends the subscription. */
  subscribe(runId: string, listener: Listener): () => void {
    const listeners = this.listeners.get(runId) ?? new Set();
    this.listeners.set(runId, listeners.add(listener));
    for (const chunk of this.unfinished.get(runId)?.values() ?? []) listener({ ...chunk, offset: 0 });
    return () => {
      if (listeners.delete(listener) && !listeners.size) this.listeners.delete(runId);
    };
  }

  publishEntries(runId: string, entries: Entry[]): void {
    for (const entry of entries) {
      if (entry.event && "id" in entry.event) this.unfinished.get(runId)?.delete(entry.event.id ?? "");
      this.send(runId, entry);
    }
  }

  publishChunk(runId: string, chunk: ChunkEvent): void {
    const replies = this.unfinished.get(runId) ?? new Map<string, ChunkEvent>();
    const reply = replies.get(chunk.full_message_id);
    const offset = reply?.content.length ?? 0;
    if (reply) reply.content += chunk.content;
    else this.unfinished.set(runId, replies.set(chunk.full_message_id, { ...chunk }));
    this.send(runId, { ...chunk, offset });
  }

  /** Why the run is waiting for the database, or null once it continues. */
  publishStall(runId: string, reason: string | null): void {
    if (reason === null) this.stalls.delete(runId);
    else this.stalls.set(runId, reason);
  }

  stallReasonOf(runId: string): string | null {
    return this.stalls.get(runId) ?? null;
  }

  /** The run has left this process. */
  forget(runId: string): void {
    this.unfinished.delete(runId);
    this.stalls.delete(runId);
  }

  private send(runId: string, item: LiveItem): void {
    for (const listener of this.listeners.get(runId) ?? []) listener(item);
  }
}
