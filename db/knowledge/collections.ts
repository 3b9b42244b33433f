import { count, eq, ne, sql } from "drizzle-orm";
import { type Embedding, isSameModel } from "@/lib/config/connections/embedding";
import { type Database, newId, type Transaction, type Work } from "../database";
import { collections, passages, STAGE } from "../schema/knowledge";

export type CollectionRow = typeof collections.$inferSelect;

export interface PassageCounts {
  passages: number;
  /** How many of them are not fully indexed. */
  pending: number;
}

export const passageCounts = {
  passages: count(passages.id),
  pending: count(sql`case when ${ne(passages.stage, STAGE.done)} then 1 end`),
};

type CollectionWork<Result> = (transaction: Transaction, collection: CollectionRow) => Promise<Result>;

/** Does `work` on a collection, if it still exists, with its indexes ready for use. */
export function onCollection<Result>(id: string, work: CollectionWork<Result>): Work<Result | undefined> {
  return async (transaction) => {
    const collection = await transaction.select().from(collections).where(eq(collections.id, id)).get();
    if (collection?.dimensions) transaction.passageIndex.enableVectors();
    return collection && work(transaction, collection);
  };
}

/** The same, as a write of its own. */
export function inCollection<Result>(
  database: Database,
  id: string,
  work: CollectionWork<Result>,
): Promise<Result | undefined> {
  return database.write(id, onCollection(id, work));
}

export async function listCollections(database: Database): Promise<(CollectionRow & PassageCounts)[]> {
  return database.read(async (transaction) => {
    const tallies = await transaction
      .select({ id: passages.collectionId, ...passageCounts })
      .from(passages)
      .groupBy(passages.collectionId)
      .all();
    const rows = await transaction.select().from(collections).orderBy(collections.name).all();
    return rows.map((row) => ({ passages: 0, pending: 0, ...tallies.find(({ id }) => id === row.id), ...row }));
  });
}

export async function findCollection(database: Database, name: string): Promise<CollectionRow | undefined> {
  return database.query((builder) => builder.select().from(collections).where(eq(collections.name, name)).get());
}

/** Returns the one that has this name, which keeps its own embedding if it was there before. */
export async function ensureCollection(database: Database, name: string, embedding: Embedding): Promise<CollectionRow> {
  return database.write(`collection ${name}`, async (transaction) => {
    const existing = await transaction.select().from(collections).where(eq(collections.name, name)).get();
    if (existing) return existing;
    const row = { id: newId(), name, embedding, dimensions: null, failure: null, indexedAt: Date.now() };
    await transaction.insert(collections).values(row).run();
    await transaction.passageIndex.createWords(row.id);
    return row;
  });
}

/** Another model starts the indexes afresh, so that two are never mixed. */
export async function setEmbedding(database: Database, id: string, embedding: Embedding): Promise<void> {
  await inCollection(database, id, async (transaction, collection) => {
    const isAfresh = !isSameModel(collection.embedding, embedding);
    const dimensions = isAfresh ? null : collection.dimensions;
    await transaction
      .update(collections)
      .set({ embedding, dimensions, failure: null })
      .where(eq(collections.id, id))
      .run();
    if (!isAfresh) return;
    await transaction.passageIndex.drop(id);
    await transaction.passageIndex.createWords(id);
    await transaction.update(passages).set({ stage: STAGE.stored }).where(eq(passages.collectionId, id)).run();
  });
}

export async function setFailure(database: Database, id: string, failure: string | null): Promise<void> {
  await database.query((builder) =>
    builder.update(collections).set({ failure, indexedAt: Date.now() }).where(eq(collections.id, id)).run(),
  );
}

export async function deleteCollection(database: Database, id: string): Promise<void> {
  await inCollection(database, id, async (transaction) => {
    await transaction.passageIndex.drop(id);
    await transaction.delete(collections).where(eq(collections.id, id)).run();
  });
}
