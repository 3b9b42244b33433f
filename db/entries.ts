import { and, asc, eq, gt, inArray, isNull, lte, or, type SQL, sql } from "drizzle-orm";
import type { Json, JsonObject } from "@/lib/config/json";
import type { EndStatus, StoredEvent } from "@/lib/config/run-events";
import type { Database, Transaction } from "./database";
import { assertLease, holds, type Lease } from "./leases";
import { answersOf } from "./questions";
import { type RunKey, type RunOutcome, requeueIfWaiting } from "./runs";
import { entries, questions, runs } from "./schema/runs";
import { sessions } from "./schema/sessions";
import { addSnapshot, latestSnapshot } from "./snapshots";
import { inserter } from "./statements";
import { pack, packedForm, unpack } from "./texts";

export interface Entry {
  /** From 1. It is the event's SSE id. */
  seq: number;
  key: string;
  event: StoredEvent | null;
  record: JsonObject | null;
}

const insertRows = inserter(entries, ["runId", "seq", "key", "event", "record"]);

export async function insertEntries(
  transaction: Transaction,
  { runId, sessionId }: RunKey,
  added: Entry[],
): Promise<void> {
  const packed = await pack(
    transaction,
    sessionId,
    added.flatMap(({ event, record }) => [event, record]),
  );
  const rows = added.map(({ seq, key, event, record }, index) => ({
    runId,
    seq,
    key,
    event: event && (packed[2 * index] as string),
    record: record && (packed[2 * index + 1] as string),
  }));
  await insertRows(transaction, rows);
}

/** A question becomes pending in the same transaction that records it. */
async function recordEntries(transaction: Transaction, lease: Lease, added: Entry[]): Promise<void> {
  const { runId } = lease;
  await insertEntries(transaction, lease, added);
  for (const { event } of added) {
    if (event?.type !== "InputRequested") continue;
    const { request } = event;
    const deadline = request.deadline ? Date.parse(request.deadline) : null;
    await transaction
      .insert(questions)
      .values({ runId, id: request.requestId, request: JSON.stringify(request), deadline })
      .onConflictDoNothing()
      .run();
  }
}

/** It may be repeated, as it must be when the answer to a commit was lost. */
export async function appendEntries(database: Database, lease: Lease, added: Entry[]): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await recordEntries(transaction, lease, added);
  });
}

interface EntryRange {
  runId: string;
  sessionId: string;
  after?: number;
  until?: number;
  limit?: number;
  /** Only the entries with one of these keys. */
  keys?: string[];
  /** Leaves out entries whose record names none of these lanes. A few others may come too. */
  lanes?: string[];
  /** Leaves every `record` null, for readers that only show events. */
  eventsOnly?: boolean;
}

function namesLane(lane: string): SQL {
  const pattern = `%"lane":${packedForm(lane).replace(/[!%_]/g, "!$&")}%`;
  return sql`${entries.record} like ${pattern} escape '!'`;
}

export async function listEntries(
  database: Database,
  { runId, sessionId, after = 0, until, limit, keys, lanes, eventsOnly }: EntryRange,
): Promise<Entry[]> {
  return database.read(async (transaction) => {
    const rows = await transaction
      .select()
      .from(entries)
      .where(
        and(
          eq(entries.runId, runId),
          gt(entries.seq, after),
          until === undefined ? undefined : lte(entries.seq, until),
          keys && inArray(entries.key, keys),
          lanes && or(...lanes.map(namesLane)),
        ),
      )
      .orderBy(asc(entries.seq))
      .limit(limit ?? Number.MAX_SAFE_INTEGER)
      .all();
    const events = await unpack<Entry["event"]>(
      transaction,
      sessionId,
      rows.map((row) => row.event ?? "null"),
    );
    const records = eventsOnly
      ? []
      : await unpack<Entry["record"]>(
          transaction,
          sessionId,
          rows.map((row) => row.record ?? "null"),
        );
    return rows.map(({ seq, key }, index) => ({
      seq,
      key,
      event: events[index] ?? null,
      record: records[index] ?? null,
    }));
  });
}

/** Gives up the lease of a run that is blocked on these questions. It queues again if it has a reason to go on. */
export async function suspendRun(database: Database, lease: Lease, blockedOn: string[]): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    const { stopRequested } = await assertLease(transaction, lease);
    const answers = await answersOf(transaction, lease.runId);
    const status = stopRequested || blockedOn.some((id) => answers.has(id)) ? "queued" : "waiting";
    await transaction.update(runs).set({ status, lease: null, leaseUntil: null }).where(holds(lease)).run();
  });
}

export interface Ending {
  status: EndStatus;
  outcome: RunOutcome;
  entries: Entry[];
  /** How the session's snapshot changes, if it does. */
  snapshotDelta: Json | undefined;
}

async function storeEnding(transaction: Transaction, run: RunKey, ending: Ending): Promise<void> {
  const { runId, sessionId } = run;
  const now = Date.now();
  await insertEntries(transaction, run, ending.entries);
  if (ending.snapshotDelta !== undefined) await addSnapshot(transaction, sessionId, ending.snapshotDelta);
  await transaction.delete(questions).where(eq(questions.runId, runId)).run();
  await transaction.update(sessions).set({ updatedAt: now }).where(eq(sessions.id, sessionId)).run();
  await transaction
    .update(runs)
    .set({
      status: ending.status,
      outcome: JSON.stringify(ending.outcome),
      endSnapshot: await latestSnapshot(transaction, sessionId),
      endedAt: now,
      lease: null,
      leaseUntil: null,
    })
    .where(eq(runs.id, runId))
    .run();
}

/** The last events, the session's new state and the run's status are stored together or not at all. */
export async function endRun(database: Database, lease: Lease, ending: Ending): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await storeEnding(transaction, lease, ending);
  });
}

/** A run that has not begun needs no worker to end it: it gets `ending` here, and the answer is true. */
export async function requestStop(database: Database, run: RunKey, ending: Ending): Promise<boolean> {
  return database.write(run.sessionId, async (transaction) => {
    const row = await transaction
      .update(runs)
      .set({ stopRequested: true })
      .where(and(eq(runs.id, run.runId), isNull(runs.endedAt)))
      .returning({ status: runs.status, startSnapshot: runs.startSnapshot, origin: runs.origin })
      .get();
    const isUntouched = row?.status === "queued" && row.startSnapshot === null && row.origin === null;
    await (isUntouched ? storeEnding(transaction, run, ending) : requeueIfWaiting(transaction, run.runId));
    return isUntouched;
  });
}
