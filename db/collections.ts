import { count, eq, ne, sql } from "drizzle-orm";
import { type Embedding, isSameModel } from "@/lib/config/embedding";
import { type Database, newId, read, type Transaction, write } from "./database";
import { createWordIndex, dropIndexes, enableVectors } from "./passage-index";
import { collections, passages, STAGE } from "./schema/knowledge";

export type CollectionRow = typeof collections.$inferSelect;

export interface Tally {
  passages: number;
  /** How many of them are not fully indexed. */
  pending: number;
}

export const tally = {
  passages: count(passages.id),
  pending: count(sql`case when ${ne(passages.stage, STAGE.done)} then 1 end`),
};

/** Runs `work` on a collection, if it still exists, with its indexes ready for use. */
export function inCollection<Result>(
  database: Database,
  id: string,
  work: (transaction: Transaction, collection: CollectionRow) => Result,
  run = write,
): Result | undefined {
  return run(database, (transaction) => {
    const collection = transaction.select().from(collections).where(eq(collections.id, id)).get();
    if (collection?.dimensions) enableVectors(database);
    return collection && work(transaction, collection);
  });
}

export async function listCollections(database: Database): Promise<(CollectionRow & Tally)[]> {
  return read(database, (transaction) => {
    const tallies = transaction
      .select({ id: passages.collectionId, ...tally })
      .from(passages)
      .groupBy(passages.collectionId)
      .all();
    const rows = transaction.select().from(collections).orderBy(collections.name).all();
    return rows.map((row) => ({ passages: 0, pending: 0, ...tallies.find(({ id }) => id === row.id), ...row }));
  });
}

export async function findCollection(database: Database, name: string): Promise<CollectionRow | undefined> {
  return database.select().from(collections).where(eq(collections.name, name)).get();
}

/** Returns the one that has this name, which keeps its own embedding if it was there before. */
export async function ensureCollection(database: Database, name: string, embedding: Embedding): Promise<CollectionRow> {
  return write(database, (transaction) => {
    const existing = transaction.select().from(collections).where(eq(collections.name, name)).get();
    if (existing) return existing;
    const row = { id: newId(), name, embedding, dimensions: null, failure: null, indexedAt: Date.now() };
    transaction.insert(collections).values(row).run();
    createWordIndex(transaction, row.id);
    return row;
  });
}

/** Another model starts the indexes afresh, so that two are never mixed. */
export async function setEmbedding(database: Database, id: string, embedding: Embedding): Promise<void> {
  inCollection(database, id, (transaction, collection) => {
    const isAfresh = !isSameModel(collection.embedding, embedding);
    const dimensions = isAfresh ? null : collection.dimensions;
    transaction.update(collections).set({ embedding, dimensions, failure: null }).where(eq(collections.id, id)).run();
    if (!isAfresh) return;
    dropIndexes(transaction, id);
    createWordIndex(transaction, id);
    transaction.update(passages).set({ stage: STAGE.stored }).where(eq(passages.collectionId, id)).run();
  });
}

export async function setFailure(database: Database, id: string, failure: string | null): Promise<void> {
  database.update(collections).set({ failure, indexedAt: Date.now() }).where(eq(collections.id, id)).run();
}

export async function deleteCollection(database: Database, id: string): Promise<void> {
  inCollection(database, id, (transaction) => {
    dropIndexes(transaction, id);
    transaction.delete(collections).where(eq(collections.id, id)).run();
  });
}
