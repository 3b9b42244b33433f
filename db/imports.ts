import { eq } from "drizzle-orm";
import type { Json } from "@/lib/config/json";
import type { EndStatus, StoredEvent } from "@/lib/config/run-events";
import { type Database, newId, type Transaction, write } from "./database";
import type { RunInput, RunOutcome } from "./runs";
import { origins } from "./schema/origins";
import { entries, runs } from "./schema/runs";
import { sessions } from "./schema/sessions";
import { addSnapshot } from "./snapshots";
import { inBatches, pack } from "./texts";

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

function originOf(transaction: Transaction, key: string): string | undefined {
  return transaction.select().from(origins).where(eq(origins.key, key)).get()?.id;
}

function setOrigin(transaction: Transaction, key: string, id: string): void {
  transaction.insert(origins).values({ key, id }).onConflictDoUpdate({ target: origins.key, set: { id } }).run();
}

export async function findOrigin(database: Database, key: string): Promise<string | undefined> {
  return originOf(database, key);
}

export async function putOrigin(database: Database, key: string, id: string): Promise<void> {
  setOrigin(database, key, id);
}

function insertFinishedRun(
  transaction: Transaction,
  { key, input, outcome, events, ...run }: FinishedRun,
  place: { sessionId: string; number: number; teamRevision: number },
): void {
  const id = newId();
  const [packedInput = "", ...packed] = pack(transaction, place.sessionId, [
    { ...input, team: JSON.stringify(input.team) },
    ...events,
  ]);
  transaction
    .insert(runs)
    .values({ id, ...run, ...place, input: packedInput, outcome: JSON.stringify(outcome) })
    .run();
  const rows = packed.map((event, index) => ({ runId: id, seq: index + 1, key: IMPORTED + index, event }));
  for (const batch of inBatches(rows)) transaction.insert(entries).values(batch).run();
  setOrigin(transaction, key, id);
}

/** Stores what an earlier import did not. A session that has gone on here keeps its own state. */
export async function importSession(
  database: Database,
  session: FinishedSession,
): Promise<{ isNew: boolean; runs: number }> {
  return write(database, (transaction) => {
    const { key, teamId, teamRevision, title, createdAt, snapshotDelta } = session;
    const known = transaction
      .select()
      .from(sessions)
      .where(eq(sessions.id, originOf(transaction, key) ?? ""))
      .get();
    const sessionId = known?.id ?? newId();
    const held = transaction
      .select({ id: runs.id, number: runs.number })
      .from(runs)
      .where(eq(runs.sessionId, sessionId))
      .all();
    const heldIds = new Set<string | undefined>(held.map(({ id }) => id));
    const added = session.runs.filter((run) => !heldIds.has(originOf(transaction, run.key)));
    const updatedAt = Math.max(known?.updatedAt ?? createdAt, added.at(-1)?.endedAt ?? 0);
    transaction
      .insert(sessions)
      .values({ id: sessionId, teamId, title, createdAt, updatedAt })
      .onConflictDoUpdate({ target: sessions.id, set: { updatedAt } })
      .run();
    setOrigin(transaction, key, sessionId);
    const last = Math.max(0, ...held.map(({ number }) => number));
    for (const [index, run] of added.entries())
      insertFinishedRun(transaction, run, { sessionId, number: last + index + 1, teamRevision });
    const isAsImported = held.length + added.length === session.runs.length;
    if (added.length && isAsImported && snapshotDelta !== undefined) addSnapshot(transaction, sessionId, snapshotDelta);
    return { isNew: !known, runs: added.length };
  });
}
