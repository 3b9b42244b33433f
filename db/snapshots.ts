import { and, asc, eq, isNull, lte, max } from "drizzle-orm";
import type { Json } from "@/lib/config/json";
import { type Database, read, type Transaction, write } from "./database";
import { runs } from "./schema/runs";
import { replacements, sessions, snapshots } from "./schema/sessions";
import { pack, unpack } from "./texts";

export function latestSnapshot(transaction: Transaction, sessionId: string): number {
  const row = transaction
    .select({ number: max(snapshots.number) })
    .from(snapshots)
    .where(eq(snapshots.sessionId, sessionId))
    .get();
  return row?.number ?? 0;
}

export function addSnapshot(transaction: Transaction, sessionId: string, delta: Json): void {
  const [packed = ""] = pack(transaction, sessionId, [delta]);
  transaction
    .insert(snapshots)
    .values({ sessionId, number: latestSnapshot(transaction, sessionId) + 1, delta: packed })
    .run();
}

/** The differences that add up to snapshot `number`, or to the latest one. */
export async function listSnapshotDeltas(database: Database, sessionId: string, number?: number): Promise<Json[]> {
  return read(database, (transaction) => {
    const rows = transaction
      .select({ delta: snapshots.delta })
      .from(snapshots)
      .where(and(eq(snapshots.sessionId, sessionId), number === undefined ? undefined : lte(snapshots.number, number)))
      .orderBy(asc(snapshots.number))
      .all();
    return unpack<Json>(
      transaction,
      sessionId,
      rows.map(({ delta }) => delta),
    );
  });
}

export type Replacement = Omit<typeof replacements.$inferSelect, "sessionId">;

/** Adds a snapshot from outside a run. False, and nothing written, while the session has a run that has not ended. */
export async function insertSnapshot(
  database: Database,
  sessionId: string,
  { delta, cause }: { delta: Json; cause: Replacement["cause"] },
): Promise<boolean> {
  return write(database, (transaction) => {
    const isBusy = transaction
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.sessionId, sessionId), isNull(runs.endedAt)))
      .get();
    if (isBusy) return false;
    const at = Date.now();
    addSnapshot(transaction, sessionId, delta);
    transaction.insert(replacements).values({ sessionId, cause, at }).run();
    transaction.update(sessions).set({ updatedAt: at }).where(eq(sessions.id, sessionId)).run();
    return true;
  });
}
