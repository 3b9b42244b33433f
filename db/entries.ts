import { and, asc, eq, gt, inArray, lte, or, type SQL, sql } from "drizzle-orm";
import type { Json, JsonObject } from "@/lib/config/json";
import type { EndStatus, StoredEvent } from "@/lib/config/run-events";
import { type Database, read, type Transaction, write } from "./database";
import { assertLease, holds, type Lease } from "./leases";
import { answersOf } from "./questions";
import type { RunOutcome } from "./runs";
import { entries, questions, runs } from "./schema/runs";
import { sessions } from "./schema/sessions";
import { addSnapshot, latestSnapshot } from "./snapshots";
import { inBatches, pack, packedForm, unpack } from "./texts";

export interface Entry {
  /** From 1. It is the event's SSE id. */
  seq: number;
  key: string;
  event: StoredEvent | null;
  record: JsonObject | null;
}

export function insertEntries(
  transaction: Transaction,
  { runId, sessionId }: Omit<Lease, "token">,
  added: Entry[],
): void {
  const packed = pack(
    transaction,
    sessionId,
    added.flatMap(({ event, record }) => [event, record]),
  );
  const rows = added.map(({ seq, key, event, record }, index) => ({
    runId,
    seq,
    key,
    event: event && packed[2 * index],
    record: record && packed[2 * index + 1],
  }));
  for (const batch of inBatches(rows)) transaction.insert(entries).values(batch).run();
}

/** A question becomes pending in the same transaction that records it. */
function recordEntries(transaction: Transaction, lease: Lease, added: Entry[]): void {
  const { runId } = lease;
  insertEntries(transaction, lease, added);
  for (const { event } of added) {
    if (event?.type !== "InputRequested") continue;
    const { request } = event;
    const deadline = request.deadline ? Date.parse(request.deadline) : null;
    transaction
      .insert(questions)
      .values({ runId, id: request.requestId, request: JSON.stringify(request), deadline })
      .run();
  }
}

export async function appendEntries(database: Database, lease: Lease, added: Entry[]): Promise<void> {
  write(database, (transaction) => {
    assertLease(transaction, lease);
    recordEntries(transaction, lease, added);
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
  return read(database, (transaction) => {
    const rows = transaction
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
    const events = unpack<Entry["event"]>(
      transaction,
      sessionId,
      rows.map((row) => row.event ?? "null"),
    );
    const records = eventsOnly
      ? []
      : unpack<Entry["record"]>(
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
  write(database, (transaction) => {
    const { stopRequested } = assertLease(transaction, lease);
    const answers = answersOf(transaction, lease.runId);
    const status = stopRequested || blockedOn.some((id) => answers.has(id)) ? "queued" : "waiting";
    transaction.update(runs).set({ status, lease: null, leaseUntil: null }).where(holds(lease)).run();
  });
}

interface Ending {
  status: EndStatus;
  outcome: RunOutcome;
  entries: Entry[];
  /** How the session's snapshot changes, if it does. */
  snapshotDelta: Json | undefined;
}

/** The last events, the session's new state and the run's status are stored together or not at all. */
export async function endRun(database: Database, lease: Lease, ending: Ending): Promise<void> {
  write(database, (transaction) => {
    const now = Date.now();
    assertLease(transaction, lease);
    recordEntries(transaction, lease, ending.entries);
    if (ending.snapshotDelta !== undefined) addSnapshot(transaction, lease.sessionId, ending.snapshotDelta);
    transaction.delete(questions).where(eq(questions.runId, lease.runId)).run();
    transaction.update(sessions).set({ updatedAt: now }).where(eq(sessions.id, lease.sessionId)).run();
    transaction
      .update(runs)
      .set({
        status: ending.status,
        outcome: JSON.stringify(ending.outcome),
        endSnapshot: latestSnapshot(transaction, lease.sessionId),
        endedAt: now,
        lease: null,
        leaseUntil: null,
      })
      .where(holds(lease))
      .run();
  });
}
