import { and, eq, inArray } from "drizzle-orm";
import { type Json, sameJson } from "@/lib/base/json";
import type { EndStatus, StoredEvent } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction } from "../database";
import { isVisible } from "../deletion/visibility";
import type { RunInput, RunOutcome } from "../runs/runs";
import { addSnapshot, latestSnapshot } from "../runs/snapshots";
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
  /** Those that are not here yet. */
  runs: FinishedRun[];
  /** The snapshot from which the session goes on. */
  snapshotDelta: Json | undefined;
}

/** What is here already of a session. */
export interface Imported {
  sessionId: string | undefined;
  /** The number of its latest snapshot. */
  snapshot: number;
  lastRun: number;
  /** It has a run that has not ended. */
  isBusy: boolean;
  runKeys: string[];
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

async function importedIn(transaction: Transaction, key: string, runKeys: string[]): Promise<Imported> {
  const isIt = eq(sessions.id, (await originOf(transaction, key)) ?? "");
  const session = await transaction.select({ id: sessions.id }).from(sessions).where(and(isIt, isVisible)).get();
  if (!session) return { sessionId: undefined, snapshot: 0, lastRun: 0, isBusy: false, runKeys: [] };
  const held = await transaction
    .select({ id: runs.id, number: runs.number, endedAt: runs.endedAt })
    .from(runs)
    .where(eq(runs.sessionId, session.id))
    .all();
  const heldIds = new Set(held.map(({ id }) => id));
  const found: string[] = [];
  for (const batch of inBatches(runKeys)) {
    for (const row of await transaction.select().from(origins).where(inArray(origins.key, batch)).all())
      if (heldIds.has(row.id)) found.push(row.key);
  }
  return {
    sessionId: session.id,
    snapshot: await latestSnapshot(transaction, session.id),
    lastRun: held.reduce((last, { number }) => Math.max(last, number), 0),
    isBusy: held.some(({ endedAt }) => endedAt === null),
    runKeys: found,
  };
}

export function findImported(database: Database, key: string, runKeys: string[]): Promise<Imported> {
  return database.read((transaction) => importedIn(transaction, key, runKeys));
}

/** False, and nothing stored, if a run or another import has changed the session since it was `seen`. */
export async function importSession(database: Database, session: FinishedSession, seen: Imported): Promise<boolean> {
  const { key, teamId, teamRevision, title, createdAt, snapshotDelta } = session;
  return database.write(seen.sessionId ?? key, async (transaction) => {
    if (!sameJson(await importedIn(transaction, key, []), { ...seen, runKeys: [] })) return false;
    const sessionId = seen.sessionId ?? newId();
    const known = await transaction.select().from(sessions).where(eq(sessions.id, sessionId)).get();
    const updatedAt = Math.max(known?.updatedAt ?? createdAt, session.runs.at(-1)?.endedAt ?? 0);
    await transaction
      .insert(sessions)
      .values({ id: sessionId, teamId, title, createdAt, updatedAt })
      .onConflictDoUpdate({ target: conflictOn(sessions.id), set: { updatedAt } })
      .run();
    await setOrigin(transaction, key, sessionId);
    for (const [index, run] of session.runs.entries())
      await insertFinishedRun(transaction, run, { sessionId, number: seen.lastRun + index + 1, teamRevision });
    if (snapshotDelta !== undefined) await addSnapshot(transaction, sessionId, snapshotDelta);
    return true;
  });
}
