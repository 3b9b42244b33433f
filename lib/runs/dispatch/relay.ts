// Carries what a worker publishes to the bus of every web process. A message may be lost: a reader who misses an entry
// takes it from the database, and a reply's chunks are followed by the whole reply.
import { newId } from "@/db/database";
import type { Listener } from "@/db/postgres/channel";
import type { Entry } from "@/db/runs/entries";
import type { ChunkEvent } from "@/lib/protocol/messages";
import type { RunEventBus } from "../delivery/run-event-bus";
import type { Publisher } from "../execution/services";

export type Relayed = { worker: string; runId: string } & (
  | { entries: Entry[] }
  /** `index` counts the chunks of one reply. */
  | { chunk: ChunkEvent; index: number }
  /** Why the run is waiting for the database, or null once it continues. */
  | { hold: string | null }
  | { hasLeft: true }
);

/** How many chunks each reply of a run has had. */
type Counts = Map<string, number>;

export function publishOver(channel: { send(message: Relayed): void }): Publisher {
  const worker = newId();
  const sent = new Map<string, Counts>();
  return {
    publishEntries: (runId, entries) =>
      channel.send({ worker, runId, entries: entries.map((entry) => ({ ...entry, record: null })) }),
    publishChunk(runId, chunk) {
      const counts: Counts = sent.get(runId) ?? new Map();
      const index = counts.get(chunk.full_message_id) ?? 0;
      sent.set(runId, counts.set(chunk.full_message_id, index + 1));
      channel.send({ worker, runId, chunk, index });
    },
    publishStall: (runId, hold) => channel.send({ worker, runId, hold }),
    forget(runId) {
      sent.delete(runId);
      channel.send({ worker, runId, hasLeft: true });
    },
  };
}

export function receiveInto(bus: RunEventBus): Listener<Relayed> {
  /** The runs of which the bus keeps something, each with the worker that it came from. */
  const live = new Map<string, { worker: string; counts: Counts }>();

  function forget(runId: string): void {
    live.delete(runId);
    bus.forget(runId);
  }

  function countsOf({ runId, worker }: Relayed): Counts {
    const run = live.get(runId) ?? { worker, counts: new Map() };
    live.set(runId, run);
    return run.counts;
  }

  return {
    onMessage(message) {
      const { runId, worker } = message;
      const isFromAnother = (live.get(runId)?.worker ?? worker) !== worker;
      if ("entries" in message) {
        // Only the holder stores entries, so the other has died or lost the run, and may have left half a reply.
        if (isFromAnother) forget(runId);
        bus.publishStall(runId, null);
        bus.publishEntries(runId, message.entries);
      } else if (isFromAnother) return;
      else if ("chunk" in message) {
        const [counts, { chunk, index }] = [countsOf(message), message];
        // After a lost chunk the rest would make a text with a hole in it.
        if (index !== (counts.get(chunk.full_message_id) ?? 0)) return;
        counts.set(chunk.full_message_id, index + 1);
        bus.publishChunk(runId, chunk);
      } else if ("hold" in message) {
        if (message.hold !== null) countsOf(message);
        bus.publishStall(runId, message.hold);
      } else forget(runId);
    },
    onGap() {
      for (const runId of live.keys()) forget(runId);
    },
  };
}
