// A source is deleted by hiding it, which is one small write. Its passages then go in steps, which any process can take up.
import { and, eq, inArray, isNotNull, lte, min, type SQL, sql } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { collections, passages, STAGE, sources } from "../schema/knowledge";
import { inCollection, isListed, STEP } from "./collections";

/** Before its id, this makes a name that no listed source has. */
export const HIDDEN_NAME = "\n";

/** Hides listed sources for good, and returns whether there were any. */
export async function hide(transaction: Transaction, condition: SQL | undefined): Promise<boolean> {
  const hidden = await transaction
    .update(sources)
    .set({ hiddenUntil: 0, name: sql`${HIDDEN_NAME} || ${sources.id}` })
    .where(and(condition, isListed))
    .returning({ id: sources.id })
    .all();
  return hidden.length > 0;
}

/** Removes some of what is hidden and due, and returns whether there was any. */
export async function removeSomeHidden(database: Database, collectionId: string): Promise<boolean | undefined> {
  return inCollection(database, collectionId, async (transaction, collection) => {
    const isDue = and(eq(sources.collectionId, collectionId), lte(sources.hiddenUntil, Date.now()));
    const source = await transaction.select({ id: sources.id }).from(sources).where(isDue).limit(1).get();
    if (!source) return false;
    const rows = await transaction
      .select({ id: passages.id, stage: passages.stage })
      .from(passages)
      .where(eq(passages.sourceId, source.id))
      .limit(STEP)
      .all();
    const indexed = rows.flatMap(({ id, stage }) => (stage === STAGE.stored ? [] : id));
    await transaction.passageIndex.remove(collection, indexed);
    const ids = rows.map(({ id }) => id);
    await transaction.delete(passages).where(inArray(passages.id, ids)).run();
    // Whoever was storing it, and only seemed dead, must not go on with a part missing.
    if (rows.length === STEP)
      await transaction.update(sources).set({ hiddenUntil: 0 }).where(eq(sources.id, source.id)).run();
    else await transaction.delete(sources).where(eq(sources.id, source.id)).run();
    return true;
  });
}

export async function removeHidden(database: Database, collectionId: string): Promise<void> {
  while (await removeSomeHidden(database, collectionId));
}

/** The collections that have hidden sources, and when the first of each may be removed. */
export async function listHidden(database: Database): Promise<{ id: string; due: number | null }[]> {
  return database.query((builder) =>
    builder
      .select({ id: sources.collectionId, due: min(sources.hiddenUntil) })
      .from(sources)
      .where(isNotNull(sources.hiddenUntil))
      .groupBy(sources.collectionId)
      .all(),
  );
}

/** Without an `id`, all of the collection's. */
export async function deleteSource(database: Database, collectionId: string, id?: string): Promise<void> {
  const isWanted = and(eq(sources.collectionId, collectionId), id === undefined ? undefined : eq(sources.id, id));
  await inCollection(database, collectionId, (transaction) => hide(transaction, isWanted));
  await removeHidden(database, collectionId);
}

/** It is emptied first, so a deletion that is cut short leaves an empty collection. */
export async function deleteCollection(database: Database, id: string): Promise<void> {
  await deleteSource(database, id);
  await inCollection(database, id, async (transaction) => {
    await transaction.passageIndex.drop(id);
    await transaction.delete(collections).where(eq(collections.id, id)).run();
  });
}
