import { and, asc, eq, isNull, lte, max } from "drizzle-orm";
import type { Json } from "@/lib/config/json";
import type { Database, Transaction } from "./database";
import { runs } from "./schema/runs";
import { replacements, sessions, snapshots } from "./schema/sessions";
import { pack, unpack } from "./texts";

export async function latestSnapshot(transaction: Transaction, sessionId: string): Promise<number> {
  const row = await transaction
    .select({ number: max(snapshots.number) })
    .from(snapshots)
    .where(eq(snapshots.sessionId, sessionId))
    .get();
  return row?.number ?? 0;
}

export async function addSnapshot(transaction: Transaction, sessionId: string, delta: Json): Promise<void> {
  const [packed = ""] = await pack(transaction, sessionId, [delta]);
  await transaction
    .insert(snapshots)
    .values({ sessionId, number: (await latestSnapshot(transaction, sessionId)) + 1, delta: packed })
    .run();
}

/** The differences that add up to snapshot `number`, or to the latest one. */
export async function listSnapshotDeltas(database: Database, sessionId: string, number?: number): Promise<Json[]> {
  return database.read(async (transaction) => {
    const rows = await transaction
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
  return database.write(sessionId, async (transaction) => {
    const isBusy = await transaction
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.sessionId, sessionId), isNull(runs.endedAt)))
      .get();
    if (isBusy) return false;
    const at = Date.now();
    await addSnapshot(transaction, sessionId, delta);
    await transaction.insert(replacements).values({ sessionId, cause, at }).run();
    await transaction.update(sessions).set({ updatedAt: at }).where(eq(sessions.id, sessionId)).run();
    return true;
  });
}
