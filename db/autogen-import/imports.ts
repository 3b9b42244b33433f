import { eq } from "drizzle-orm";
import type { Json } from "@/lib/base/json";
import type { EndStatus, StoredEvent } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction } from "../database";
import type { RunInput, RunOutcome } from "../runs/runs";
import { addSnapshot } from "../runs/snapshots";
import { pack } from "../runs/texts";
import { usageColumnsOf } from "../runs/usage";
import { origins } from "../schema/origins";
import { entries, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { conflictOn, inBatches } from "../statements";

export interface FinishedRun {
  key: string;
  status: EndStatus;
  input: RunInput;
  outcome: RunOutcome;
  events: StoredEvent[];
  createdAt: number;
  endedAt: number;
}

export interface FinishedSession {
  key: string;
  teamId: string;
  teamRevision: number;
  title: string | null;
  createdAt: number;
  runs: FinishedRun[];
  /** The snapshot from which the session goes on. */
  snapshotDelta: Json | undefined;
}

const IMPORTED = "imported/";

/** An entry with such a key can be shown, but not replayed. */
export function isImportedKey(key: string): boolean {
  return key.startsWith(IMPORTED);
}

async function originOf(transaction: Transaction, key: string): Promise<string | undefined> {
  return (await transaction.select().from(origins).where(eq(origins.key, key)).get())?.id;
}

async function setOrigin(transaction: Transaction, key: string, id: string): Promise<void> {
  await transaction
    .insert(origins)
    .values({ key, id })
    .onConflictDoUpdate({ target: conflictOn(origins.key), set: { id } })
    .run();
}

export async function findOrigin(database: Database, key: string): Promise<string | undefined> {
  return database.query((builder) => originOf(builder, key));
}

export async function putOrigin(database: Database, key: string, id: string): Promise<void> {
  await database.query((builder) => setOrigin(builder, key, id));
}

async function insertFinishedRun(
  transaction: Transaction,
  { key, input, outcome, events, ...run }: FinishedRun,
  place: { sessionId: string; number: number; teamRevision: number },
): Promise<void> {
  const id = newId();
  const [packedInput = "", ...packed] = await pack(transaction, place.sessionId, [
    { ...input, team: JSON.stringify(input.team) },
    ...events,
  ]);
  await transaction
    .insert(runs)
    .values({
      id,
      ...run,
      ...place,
      ...usageColumnsOf(events),
      startedAt: run.createdAt,
      input: packedInput,
      outcome: JSON.stringify(outcome),
    })
    .run();
  const rows = packed.map((event, index) => ({ runId: id, seq: index + 1, key: IMPORTED + index, event }));
  for (const batch of inBatches(rows)) await transaction.insert(entries).values(batch).run();
  await setOrigin(transaction, key, id);
}

/** Stores what an earlier import did not. A session that has gone on here keeps its own state. */
export async function importSession(
  database: Database,
  session: FinishedSession,
): Promise<{ isNew: boolean; runs: number }> {
  return database.write(session.key, async (transaction) => {
    const { key, teamId, teamRevision, title, createdAt, snapshotDelta } = session;
    const known = await transaction
      .select()
      .from(sessions)
      .where(eq(sessions.id, (await originOf(transaction, key)) ?? ""))
      .get();
    const sessionId = known?.id ?? newId();
    const held = await transaction
      .select({ id: runs.id, number: runs.number })
      .from(runs)
      .where(eq(runs.sessionId, sessionId))
      .all();
    const heldIds = new Set<string | undefined>(held.map(({ id }) => id));
    const added: FinishedRun[] = [];
    for (const run of session.runs) if (!heldIds.has(await originOf(transaction, run.key))) added.push(run);
    const updatedAt = Math.max(known?.updatedAt ?? createdAt, added.at(-1)?.endedAt ?? 0);
    await transaction
      .insert(sessions)
      .values({ id: sessionId, teamId, title, createdAt, updatedAt })
      .onConflictDoUpdate({ target: conflictOn(sessions.id), set: { updatedAt } })
      .run();
    await setOrigin(transaction, key, sessionId);
    const last = Math.max(0, ...held.map(({ number }) => number));
    for (const [index, run] of added.entries())
      await insertFinishedRun(transaction, run, { sessionId, number: last + index + 1, teamRevision });
    const isAsImported = held.length + added.length === session.runs.length;
    if (added.length && isAsImported && snapshotDelta !== undefined)
      await addSnapshot(transaction, sessionId, snapshotDelta);
    return { isNew: !known, runs: added.length };
  });
}
