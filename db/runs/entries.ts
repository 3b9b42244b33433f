import { and, asc, count, eq, gt, inArray, isNull, lte, or, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Json, JsonObject } from "@/lib/base/json";
import type { EndStatus, StoredEvent } from "@/lib/protocol/run-events";
import type { Database, Transaction } from "../database";
import { entries, questions, runs } from "../schema/runs";
import { given, inserter, LARGEST_INTEGER, prepared } from "../statements";
import { packAhead, unpackInSlices } from "./large-values";
import { assertLease, holds, type Lease } from "./leases";
import { touchSession } from "./new-runs";
import { withoutFileData } from "./packed-events";
import { answersOf } from "./questions";
import { type RunKey, type RunOutcome, requeueIfWaiting } from "./runs";
import { addSnapshot, latestSnapshot } from "./snapshots";
import { Packer, packedForm, type References } from "./texts";
import { addUsage } from "./usage";

export interface Entry {
  /** From 1. It is the event's SSE id. */
  seq: number;
  key: string;
  event: StoredEvent | null;
  record: JsonObject | null;
}

/** In entries. A run of this length has filled the database's log. */
const LONG_RUN = 300;

export const insertEntryRows = inserter(entries, ["runId", "seq", "key", "event", "record"]);

/** The strings that have been committed under each lease. A request repeats those of the messages before it. */
const storedTexts = new WeakMap<Lease, References>();

export async function insertEntries(
  transaction: Transaction,
  { runId, sessionId }: RunKey,
  added: Entry[],
  packer = new Packer(),
): Promise<void> {
  const rows = added.map(({ seq, key, event, record }) => ({
    runId,
    seq,
    key,
    event: event && packer.pack(event),
    record: record && packer.pack(record),
  }));
  await packer.store(transaction, sessionId);
  await insertEntryRows(transaction, rows);
}

/** A question becomes pending in the same transaction that records it, unless that also records its answer. */
async function addQuestions(transaction: Transaction, runId: string, added: Entry[]): Promise<void> {
  for (const [index, { event }] of added.entries()) {
    if (event?.type !== "InputRequested") continue;
    const next = added[index + 1]?.event;
    if (next?.type === "InputAnswered" && next.requestId === event.request.requestId) continue;
    const { request } = event;
    const deadline = request.deadline ? Date.parse(request.deadline) : null;
    await transaction
      .insert(questions)
      .values({ runId, id: request.requestId, request: JSON.stringify(request), deadline })
      .onConflictDoNothing()
      .run();
  }
}

function packAheadFor(database: Database, lease: Lease, added: Entry[], delta?: Json) {
  return packAhead(database, {
    sessionId: lease.sessionId,
    values: added.flatMap(({ event, record }) => [event, record]),
    delta,
    stored: storedTexts.get(lease),
    check: (transaction) => assertLease(transaction, lease),
  });
}

/** It may be repeated, as it must be when the answer to a commit was lost. */
export async function appendEntries(database: Database, lease: Lease, added: Entry[]): Promise<void> {
  const stored: References = storedTexts.get(lease) ?? new Map();
  const ahead = await packAheadFor(database, lease, added);
  const references = await database.write(lease.sessionId, async (transaction) => {
    const packer = new Packer(stored, ahead);
    await assertLease(transaction, lease);
    await addUsage(transaction, lease.runId, added);
    await insertEntries(transaction, lease, added, packer);
    await addQuestions(transaction, lease.runId, added);
    return packer.added;
  });
  for (const [text, reference] of references) stored.set(text, reference);
  storedTexts.set(lease, stored);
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
  /** A tool's file comes with its place, and not its bytes. */
  omitsFileData?: boolean;
}

function namesLane(lane: string): SQL {
  const pattern = `%"lane":${packedForm(lane).replace(/[!%_]/g, "!$&")}%`;
  return sql`${entries.record} like ${pattern} escape '!'`;
}

function selectEntries(builder: Transaction, record: SQLiteColumn | SQL, filter?: SQL) {
  const isInRange = and(
    eq(entries.runId, sql.placeholder("runId")),
    gt(entries.seq, sql.placeholder("after")),
    lte(entries.seq, sql.placeholder("until")),
  );
  return builder
    .select({ seq: entries.seq, key: entries.key, event: entries.event, record: sql<string | null>`${record}` })
    .from(entries)
    .where(and(isInRange, filter))
    .orderBy(asc(entries.seq))
    .limit(sql.placeholder("limit"))
    .prepare();
}

const wholeEntries = prepared((builder) => selectEntries(builder, entries.record));
const bareEvents = prepared((builder) => selectEntries(builder, sql`null`));

export async function listEntries(
  database: Database,
  {
    runId,
    sessionId,
    after = 0,
    until = LARGEST_INTEGER,
    limit = LARGEST_INTEGER,
    keys,
    lanes,
    eventsOnly,
    omitsFileData,
  }: EntryRange,
): Promise<Entry[]> {
  const rows = await database.query((builder) => {
    const filter = and(keys && inArray(entries.key, keys), lanes && or(...lanes.map(namesLane)));
    const unfiltered = eventsOnly ? bareEvents : wholeEntries;
    const statement = filter ? selectEntries(builder, entries.record, filter) : unfiltered(builder);
    return statement.all({ runId, after, until, limit });
  });
  const packed = rows.flatMap(({ seq, event, record }) => [
    event && omitsFileData ? withoutFileData(event, { runId, seq }) : (event ?? "null"),
    (!eventsOnly && record) || "null",
  ]);
  const values = await unpackInSlices<unknown>(database, sessionId, packed);
  return rows.slice(0, values.length / 2).map(({ seq, key }, index) => ({
    seq,
    key,
    event: values[2 * index] as Entry["event"],
    record: values[2 * index + 1] as Entry["record"],
  }));
}

export async function countEntries(database: Database, runId: string): Promise<number> {
  const row = await database.query((builder) =>
    builder.select({ total: count() }).from(entries).where(eq(entries.runId, runId)).get(),
  );
  return row?.total ?? 0;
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

const deleteQuestions = prepared((builder) =>
  builder
    .delete(questions)
    .where(eq(questions.runId, sql.placeholder("runId")))
    .prepare(),
);

const markEnded = prepared((builder) =>
  builder
    .update(runs)
    .set({
      status: given("status"),
      outcome: given("outcome"),
      endSnapshot: given("endSnapshot"),
      endedAt: given("now"),
      lease: null,
      leaseUntil: null,
    })
    .where(eq(runs.id, sql.placeholder("runId")))
    .prepare(),
);

async function storeEnding(
  transaction: Transaction,
  run: RunKey,
  ending: Ending,
  packer = new Packer(),
): Promise<void> {
  const { runId, sessionId } = run;
  const { status, outcome, snapshotDelta } = ending;
  const now = Date.now();
  await addUsage(transaction, runId, ending.entries);
  await insertEntries(transaction, run, ending.entries, packer);
  if (snapshotDelta !== undefined) await addSnapshot(transaction, sessionId, snapshotDelta, packer);
  await deleteQuestions(transaction).run({ runId });
  await touchSession(transaction).run({ sessionId, now, title: null });
  const endSnapshot = await latestSnapshot(transaction, sessionId);
  await markEnded(transaction).run({ runId, status, outcome: JSON.stringify(outcome), endSnapshot, now });
}

/** The last events, the session's new state and the run's status are stored together or not at all. */
export async function endRun(database: Database, lease: Lease, ending: Ending): Promise<void> {
  const ahead = await packAheadFor(database, lease, ending.entries, ending.snapshotDelta);
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await storeEnding(transaction, lease, ending, new Packer(storedTexts.get(lease), ahead));
  });
  if (ending.entries.some(({ seq }) => seq >= LONG_RUN)) await database.compact();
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
