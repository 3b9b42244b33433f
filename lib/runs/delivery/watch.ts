import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import { type Entry, listEntries } from "@/db/runs/entries";
import { findRun, type Run } from "@/db/runs/runs";
import { StorageError } from "@/db/storage-error";
import { hasEnded, type RunEvent } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { report } from "../background";
import { Backlog } from "./backlog";
import type { LiveItem, RunEventBus } from "./run-event-bus";

/** A stored event has its number; a chunk and the notice of a stall have none. */
export interface Delivery {
  seq?: number;
  event: RunEvent;
}

const PAGE = 500;
const RETRY_MS = 500;

interface Watch {
  database: Database;
  bus: RunEventBus;
  run: Pick<Run, "id" | "sessionId">;
  /** The last event that the reader has. */
  after: number;
  /** False ends the watch as soon as it has caught up. */
  follow?: boolean;
  signal: AbortSignal;
}

/**
 * Every stored event after `after`, once and in order, with live chunks between them, until the run ends.
 * An empty batch means that the run is quiet. If the database fails, it tells the reader and retries.
 */
export async function* watchRun({
  database,
  bus,
  run,
  after,
  follow = true,
  signal,
}: Watch): AsyncGenerator<Delivery[]> {
  const backlog = new Backlog();
  const unsubscribe = bus.subscribe(run.id, backlog.push);
  const withNotice = stallNotices();
  let last = after;
  try {
    while (!signal.aborted) {
      const page = await readPage(database, run, last);
      if (page instanceof StorageError) {
        yield withNotice([], page.message);
        if (!follow) return;
        await Promise.allSettled([pause(RETRY_MS, undefined, { signal })]);
        continue;
      }
      const { stored, isOver } = page;
      last = stored.at(-1)?.seq ?? last;
      const events = stored.flatMap(({ seq, event }) => (event ? [{ seq, event }] : []));
      yield withNotice(events, isOver ? null : bus.stallReasonOf(run.id));
      if (stored.length === PAGE) continue;
      if (isOver) return;

      for (let isContiguous = true; isContiguous; ) {
        const items = await backlog.take(follow ? signal : AbortSignal.abort());
        const batch: Delivery[] = [];
        // Chunks that came before an entry that has been sent belong to a reply that is already whole.
        const stale = items.findLastIndex((item) => isReply(item) && item.seq <= last);
        for (const item of items.slice(stale + 1)) {
          if (!("seq" in item)) batch.push({ event: item });
          else if (item.seq > last + 1) isContiguous = false;
          else if (item.seq === last + 1) {
            last = item.seq;
            if (item.event) batch.push({ seq: item.seq, event: item.event });
          }
        }
        const isFinished = batch.at(-1)?.event.type === "RunFinished";
        if (batch.length) yield withNotice(batch, isFinished ? null : bus.stallReasonOf(run.id));
        if (!follow || isFinished) return;
        if (!items.length) isContiguous = false;
      }
    }
  } finally {
    unsubscribe();
  }
}

async function readPage(
  database: Database,
  { id, sessionId }: Watch["run"],
  after: number,
): Promise<{ stored: Entry[]; isOver: boolean } | StorageError> {
  try {
    // The status is read first: if the run had ended by then, the entries that follow are all of them.
    const status = (await findRun(database, id))?.status;
    const stored = await listEntries(database, { runId: id, sessionId, after, limit: PAGE, eventsOnly: true });
    return { stored, isOver: !status || hasEnded(status) || stored.at(-1)?.event?.type === "RunFinished" };
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    report(error);
    return error;
  }
}

/** Adds a notice to the batch in which a run starts to wait for the database, and to that in which it continues. */
function stallNotices(): (batch: Delivery[], reason: string | null) => Delivery[] {
  let wasStalled = false;
  return (batch, reason) => {
    const held = reason !== null;
    if (held === wasStalled) return batch;
    wasStalled = held;
    const text = held ? `${reason} The run waits, and then goes on by itself.` : "The database can be used again.";
    const notice: Delivery = { event: { type: "Notice", text, held, at: timestamp() } };
    return held ? [...batch, notice] : [notice, ...batch];
  };
}

function isReply(item: LiveItem): item is Entry {
  return "seq" in item && item.event?.type === "ModelCallFinished";
}
