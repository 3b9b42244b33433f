import { and, count, desc, eq, inArray, isNotNull, isNull, lt, lte, max, type SQL, sql } from "drizzle-orm";
import { type Embedding, isSameModel } from "@/lib/config/connections/embedding";
import { type Database, newId, type Transaction, type Work } from "../database";
import { collections, passages, STAGE, sources } from "../schema/knowledge";

export type CollectionRow = typeof collections.$inferSelect;

export interface PassageCounts {
  passages: number;
  /** How many of them are not fully indexed. */
  pending: number;
}

export const passageCounts = {
  passages: count(passages.id),
  pending: count(sql`case when ${lt(passages.stage, STAGE.done)} then 1 end`),
};

/** How many passages one transaction stores, changes or removes. SQLite does that work on the main thread. */
export const STEP = 250;

export const isListed = isNull(sources.hiddenUntil);

/** The passages of a collection's listed sources. */
export function listedIn(collectionId: string): SQL | undefined {
  const isHidden = and(eq(sources.collectionId, collectionId), isNotNull(sources.hiddenUntil));
  return and(
    eq(passages.collectionId, collectionId),
    sql`${passages.sourceId} not in (select ${sources.id} from ${sources} where ${isHidden})`,
  );
}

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
      .select({ id: sources.collectionId, ...passageCounts })
      .from(sources)
      .leftJoin(passages, eq(passages.sourceId, sources.id))
      .where(isListed)
      .groupBy(sources.collectionId)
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
    const row = {
      id: newId(),
      name,
      embedding,
      dimensions: null,
      failure: null,
      indexedAt: Date.now(),
      staleUpTo: null,
    };
    await transaction.insert(collections).values(row).run();
    await transaction.passageIndex.createWords(row.id);
    return row;
  });
}

/** Sets the last few of the passages up to `upTo` back to their first stage. */
async function restartPassages(transaction: Transaction, id: string, upTo: number): Promise<void> {
  // The `||` keeps SQLite from sorting the whole collection by way of its index.
  const isStale = and(eq(sql`${passages.collectionId} || ''`, id), lte(passages.id, upTo));
  const rows = await transaction
    .select({ id: passages.id })
    .from(passages)
    .where(isStale)
    .orderBy(desc(passages.id))
    .limit(STEP)
    .all();
  const ids = rows.map((row) => row.id);
  // A copy to another database may have indexed them again.
  await transaction.passageIndex.remove({ id, dimensions: null }, ids);
  await transaction.update(passages).set({ stage: STAGE.stored, refusal: null }).where(inArray(passages.id, ids)).run();
  const staleUpTo = ids.length < STEP ? null : Math.min(...ids) - 1;
  await transaction.update(collections).set({ staleUpTo, indexedAt: Date.now() }).where(eq(collections.id, id)).run();
}

/** One step of the work that a change of model has left. Nothing is indexed until all of that is done. */
export async function restartStale(database: Database, id: string): Promise<void> {
  await inCollection(database, id, async (transaction, { staleUpTo }) => {
    if (staleUpTo !== null) await restartPassages(transaction, id, staleUpTo);
  });
}

/** Another model starts the indexes afresh, so that two are never mixed. The same is offered again what it refused. */
export async function setEmbedding(database: Database, id: string, embedding: Embedding): Promise<void> {
  await inCollection(database, id, async (transaction, collection) => {
    const isAfresh = !isSameModel(collection.embedding, embedding);
    const dimensions = isAfresh ? null : collection.dimensions;
    await transaction
      .update(collections)
      .set({ embedding, dimensions, failure: null })
      .where(eq(collections.id, id))
      .run();
    const isOwn = eq(passages.collectionId, id);
    if (!isAfresh) {
      const isRefused = and(isOwn, eq(passages.stage, STAGE.refused));
      await transaction.update(passages).set({ stage: STAGE.worded, refusal: null }).where(isRefused).run();
      return;
    }
    await transaction.passageIndex.drop(id);
    await transaction.passageIndex.createWords(id);
    const last = await transaction
      .select({ id: max(passages.id) })
      .from(passages)
      .where(isOwn)
      .get();
    await restartPassages(transaction, id, last?.id ?? 0);
  });
}

export async function setFailure(database: Database, id: string, failure: string | null): Promise<void> {
  await database.query((builder) =>
    builder.update(collections).set({ failure, indexedAt: Date.now() }).where(eq(collections.id, id)).run(),
  );
}
