import type { Database } from "@/db/database";
import { type Entry, listEntries } from "@/db/entries";
import { findRun, type Run } from "@/db/runs";
import { hasEnded, type RunEvent } from "@/lib/config/run-events";
import { Backlog } from "./backlog";
import type { Hub, LiveItem } from "./hub";

/** A stored event has its number; a chunk has none. */
export interface Delivery {
  seq?: number;
  event: RunEvent;
}

const PAGE = 500;

interface Watch {
  database: Database;
  hub: Hub;
  run: Pick<Run, "id" | "sessionId">;
  /** The last event that the reader has. */
  after: number;
  /** False ends the watch as soon as it has caught up. */
  follow?: boolean;
  signal: AbortSignal;
}

/**
 * Every stored event after `after`, once and in order, with live chunks between them, until the run ends.
 * An empty batch means that the run is quiet.
 */
export async function* watchRun({
  database,
  hub,
  run,
  after,
  follow = true,
  signal,
}: Watch): AsyncGenerator<Delivery[]> {
  const backlog = new Backlog();
  const unsubscribe = hub.subscribe(run.id, backlog.push);
  let last = after;
  try {
    while (!signal.aborted) {
      // The status is read first: if the run had ended by then, the entries that follow are all of them.
      const status = (await findRun(database, run.id))?.status;
      const stored = await listEntries(database, {
        runId: run.id,
        sessionId: run.sessionId,
        after: last,
        limit: PAGE,
        eventsOnly: true,
      });
      last = stored.at(-1)?.seq ?? last;
      yield stored.flatMap(({ seq, event }) => (event ? [{ seq, event }] : []));
      if (stored.length === PAGE) continue;
      if (!status || hasEnded(status)) return;

      for (let isInStep = true; isInStep; ) {
        const items = await backlog.take(follow ? signal : AbortSignal.abort());
        const batch: Delivery[] = [];
        // Chunks that came before an entry that has been sent belong to a reply that is already whole.
        const stale = items.findLastIndex((item) => isReply(item) && item.seq <= last);
        for (const item of items.slice(stale + 1)) {
          if (!("seq" in item)) batch.push({ event: item });
          else if (item.seq > last + 1) isInStep = false;
          else if (item.seq === last + 1) {
            last = item.seq;
            if (item.event) batch.push({ seq: item.seq, event: item.event });
          }
        }
        if (batch.length) yield batch;
        if (!follow || batch.at(-1)?.event.type === "RunFinished") return;
        if (!items.length) isInStep = false;
      }
    }
  } finally {
    unsubscribe();
  }
}

function isReply(item: LiveItem): item is Entry {
  return "seq" in item && item.event?.type === "ModelCallFinished";
}
