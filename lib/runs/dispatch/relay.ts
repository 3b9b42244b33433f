// Carries what a worker publishes to the hub of every web process. A message may be lost: a reader who misses an entry
// takes it from the database, and a reply's chunks are followed by the whole reply.
import type { Entry } from "@/db/entries";
import type { Listener } from "@/db/postgres/channel";
import type { ChunkEvent } from "@/lib/config/messages";
import type { Publisher } from "../execution";
import type { Hub } from "../hub";

/** With neither entries nor a chunk, it says that the run has left its worker. */
export interface Relayed {
  runId: string;
  entries?: Entry[];
  chunk?: ChunkEvent;
}

export function relayOver(channel: { send(message: Relayed): void }): Publisher {
  return {
    publishEntries: (runId, entries) =>
      channel.send({ runId, entries: entries.map((entry) => ({ ...entry, record: null })) }),
    publishChunk: (runId, chunk) => channel.send({ runId, chunk }),
    forget: (runId) => channel.send({ runId }),
  };
}

export function mirrorInto(hub: Hub): Listener<Relayed> {
  const streaming = new Set<string>();
  function forget(runId: string): void {
    streaming.delete(runId);
    hub.forget(runId);
  }
  return {
    onMessage({ runId, entries, chunk }) {
      if (entries) return hub.publishEntries(runId, entries);
      if (!chunk) return forget(runId);
      streaming.add(runId);
      hub.publishChunk(runId, chunk);
    },
    onGap() {
      for (const runId of streaming) forget(runId);
    },
  };
}
