import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import { type EventPage, readEventPage } from "@/db/runs/event-pages";
import { findRun, type Run } from "@/db/runs/runs";
import { StorageError } from "@/db/storage-error";
import { hasEnded } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { report } from "../background";
import { Backlog } from "./backlog";
import { type Delivery, Position } from "./position";
import type { RunEventBus } from "./run-event-bus";

export type { Delivery };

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
 * The chunks of a reply add up to a start of its text, without a hole, however slow the reader is.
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
  let backlog = new Backlog();
  let unsubscribe = bus.subscribe(run.id, backlog.push);
  const withNotice = stallNotices();
  const position = new Position(after);
  try {
    while (!signal.aborted) {
      const page = await readPage(database, run, position.last);
      if (page instanceof StorageError) {
        yield withNotice([], page.message);
        if (!follow) return;
        await Promise.allSettled([pause(RETRY_MS, undefined, { signal })]);
        continue;
      }
      const events = page.entries.flatMap((entry) => position.advance(entry) ?? []);
      yield withNotice(events, page.isOver ? null : bus.stallReasonOf(run.id));
      if (page.isFull) continue;
      if (page.isOver) return;

      for (let isQuiet = false; !isQuiet; ) {
        const items = await backlog.take(follow ? signal : AbortSignal.abort());
        const batch: Delivery[] = [];
        let hasMissed = backlog.hasOverflowed;
        for (const item of items) {
          hasMissed ||= "seq" in item && item.seq > position.last + 1;
          const delivery = !hasMissed && position.advance(item);
          if (delivery) batch.push(delivery);
        }
        const isFinished = batch.at(-1)?.event.type === "RunFinished";
        if (batch.length) yield withNotice(batch, isFinished ? null : bus.stallReasonOf(run.id));
        if (!follow || isFinished) return;
        isQuiet = !items.length;
        if (!hasMissed) continue;
        // A new subscription begins with the unfinished replies, and the database has the rest.
        unsubscribe();
        backlog = new Backlog();
        unsubscribe = bus.subscribe(run.id, backlog.push);
        break;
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
): Promise<(EventPage & { isOver: boolean }) | StorageError> {
  try {
    // The status is read first: if the run had ended by then, the entries that follow are all of them.
    const status = (await findRun(database, id))?.status;
    const page = await readEventPage(database, { runId: id, sessionId }, after);
    return { ...page, isOver: !status || hasEnded(status) || page.entries.at(-1)?.event?.type === "RunFinished" };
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
