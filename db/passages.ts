import { and, count, eq, gt, inArray, ne, type SQL } from "drizzle-orm";
import { isSameModel } from "@/lib/config/embedding";
import { TeamwrightError } from "@/lib/config/errors";
import { type CollectionRow, inCollection, onCollection } from "./collections";
import type { Database, Transaction } from "./database";
import type { PassageIndex, TermCount } from "./indexes";
import { collections, passages, STAGE, sources } from "./schema/knowledge";
import { inBatches } from "./statements";

export type PassageRow = typeof passages.$inferSelect;

/** Passages of a collection, or only of one of its sources. */
export interface Batch {
  collectionId: string;
  sourceId?: string | undefined;
  limit: number;
}

async function select(
  transaction: Transaction,
  { collectionId, sourceId, limit }: Batch,
  condition: SQL,
): Promise<PassageRow[]> {
  const inScope = and(eq(passages.collectionId, collectionId), sourceId ? eq(passages.sourceId, sourceId) : undefined);
  return transaction.select().from(passages).where(and(inScope, condition)).orderBy(passages.id).limit(limit).all();
}

async function advance(
  transaction: Transaction,
  collectionId: string,
  rows: { id: number }[],
  stage: number,
): Promise<void> {
  if (!rows.length) return;
  await transaction
    .update(passages)
    .set({ stage })
    .where(
      inArray(
        passages.id,
        rows.map(({ id }) => id),
      ),
    )
    .run();
  await transaction.update(collections).set({ indexedAt: Date.now() }).where(eq(collections.id, collectionId)).run();
}

export async function listPassages(database: Database, batch: Batch, after: number): Promise<PassageRow[]> {
  return database.read((transaction) => select(transaction, batch, gt(passages.id, after)));
}

/** Puts the next passages into the word index, and returns how many there were. */
export async function indexWords(
  database: Database,
  batch: Batch,
  toIndexed: (text: string) => string,
): Promise<number> {
  const done = await inCollection(database, batch.collectionId, async (transaction, { id, embedding }) => {
    const rows = await select(transaction, batch, eq(passages.stage, STAGE.stored));
    await transaction.passageIndex.addWords(
      id,
      rows.map((row) => ({ id: row.id, text: toIndexed(row.content) })),
    );
    await advance(transaction, id, rows, embedding.type === "keywords" ? STAGE.done : STAGE.worded);
    return rows.length;
  });
  return done ?? 0;
}

export async function listUnembedded(database: Database, batch: Batch): Promise<PassageRow[]> {
  return database.read((transaction) => select(transaction, batch, eq(passages.stage, STAGE.worded)));
}

/** Leaves out what has been edited, deleted or done by another process since it was read, or if the model has changed. */
export async function putVectors(
  database: Database,
  { id, embedding }: CollectionRow,
  embedded: (Pick<PassageRow, "id" | "content"> & { vector: Float32Array })[],
): Promise<void> {
  await inCollection(database, id, async (transaction, collection) => {
    const dimensions = collection.dimensions ?? embedded[0]?.vector.length;
    if (!dimensions || !isSameModel(collection.embedding, embedding)) return;
    if (embedded.some(({ vector }) => vector.length !== dimensions)) throw otherModel(collection);
    if (!collection.dimensions) {
      transaction.passageIndex.enableVectors();
      await transaction.passageIndex.createVectors(id, dimensions);
      await transaction.update(collections).set({ dimensions }).where(eq(collections.id, id)).run();
    }
    const stored = await transaction
      .select()
      .from(passages)
      .where(
        inArray(
          passages.id,
          embedded.map((one) => one.id),
        ),
      )
      .all();
    const waiting = new Map(stored.filter(({ stage }) => stage === STAGE.worded).map((row) => [row.id, row.content]));
    const fresh = embedded.filter((one) => waiting.get(one.id) === one.content);
    await transaction.passageIndex.addVectors(id, fresh);
    await advance(transaction, id, fresh, STAGE.done);
  });
}

export function otherModel({ name }: CollectionRow): TeamwrightError {
  const message = `The embedding server now answers with vectors of another length than “${name}” holds; bring back its model, or change the collection's.`;
  return new TeamwrightError("conflict", message);
}

/** `null` deletes it, and its source with the last. Returns the passage as it was. */
export async function changePassage(
  database: Database,
  { collectionId, id }: Pick<PassageRow, "collectionId" | "id">,
  content: string | null,
): Promise<PassageRow | undefined> {
  return inCollection(database, collectionId, async (transaction, collection) => {
    const isIt = eq(passages.id, id);
    const [row] = await select(transaction, { collectionId, limit: 1 }, isIt);
    if (!row) return undefined;
    await transaction.passageIndex.remove(collection, [id]);
    if (content === null) await transaction.delete(passages).where(isIt).run();
    else await transaction.update(passages).set({ content, stage: STAGE.stored }).where(isIt).run();
    if (!(await transaction.select().from(passages).where(eq(passages.sourceId, row.sourceId)).limit(1).get()))
      await transaction.delete(sources).where(eq(sources.id, row.sourceId)).run();
    return row;
  });
}

export async function countPassages(
  database: Database,
  collectionId: string,
): Promise<{ passages: number; pending: number }> {
  const rows = await database.query((builder) =>
    builder
      .select({ stage: passages.stage, total: count() })
      .from(passages)
      .where(eq(passages.collectionId, collectionId))
      .groupBy(passages.stage)
      .all(),
  );
  const sum = (part: typeof rows): number => part.reduce((all, { total }) => all + total, 0);
  return { passages: sum(rows), pending: sum(rows.filter(({ stage }) => stage !== STAGE.done)) };
}

export interface Searched extends Candidates {
  rows: (Pick<PassageRow, "id" | "content" | "page"> & { source: string })[];
}

/** `probe.vector` was made with the model of `asked`, and is left out if the collection has another by now. */
export async function searchPassages(
  database: Database,
  asked: CollectionRow,
  probe: Probe,
): Promise<Searched | undefined> {
  const search = async (transaction: Transaction, { id, embedding, dimensions }: CollectionRow): Promise<Searched> => {
    const vector = dimensions && isSameModel(embedding, asked.embedding) ? probe.vector : undefined;
    const candidates = await findCandidates(transaction.passageIndex, id, { ...probe, vector });
    const rows = await transaction
      .select({ id: passages.id, content: passages.content, page: passages.page, source: sources.name })
      .from(passages)
      .innerJoin(sources, eq(sources.id, passages.sourceId))
      .where(inArray(passages.id, [...candidates.similarities.keys()]))
      .all();
    return { ...candidates, rows };
  };
  return database.read(onCollection(asked.id, search));
}

/** Ranking by a word costs time for each passage that holds it, and one that so many hold tells little. */
const COMMON = 2000;

export interface Probe {
  terms: string[];
  /** Of length 1, as the stored ones are. */
  vector: Float32Array | undefined;
  /** How many to take from each index. */
  limit: number;
}

export interface Candidates {
  /** The cosine similarity of each, if it has a vector. By words, the better comes first. */
  similarities: Map<number, number | undefined>;
  hits: (TermCount & { holders: number[] })[];
}

/** A collection's passages that are nearest in meaning, and the best by words. */
export async function findCandidates(
  index: PassageIndex,
  id: string,
  { terms, vector, limit }: Probe,
): Promise<Candidates> {
  const hits: Candidates["hits"] = [];
  for (const term of terms) hits.push({ term, count: await index.countHolders(id, term), holders: [] });
  const present = hits.filter(({ count }) => count > 0);
  const rare = present.filter(({ count }) => count <= COMMON);
  const ranking = rare.length || vector ? rare : present;
  const byWords = ranking.length ? await index.bestByWords(id, ranking, limit) : [];
  const byMeaning = vector ? await index.nearest(id, { vector, limit, others: new Set(byWords) }) : [];
  const similarities = new Map([...byWords.map((passageId) => [passageId, undefined] as const), ...byMeaning]);
  const ids = [...similarities.keys()];
  for (const hit of ids.length ? present : []) hit.holders = await index.holdersAmong(id, hit.term, ids);
  return { similarities, hits };
}

/** Indexes in `target` what `source` has indexed, with its vectors. The collections and passages are in both already. */
export async function copyPassageIndexes(
  source: Transaction,
  target: Transaction,
  toIndexed: (text: string) => string,
): Promise<void> {
  for (const { id, dimensions } of await source.select().from(collections).all()) {
    await target.passageIndex.createWords(id);
    if (dimensions) {
      for (const { passageIndex } of [source, target]) passageIndex.enableVectors();
      await target.passageIndex.createVectors(id, dimensions);
    }
    const isIndexed = and(eq(passages.collectionId, id), ne(passages.stage, STAGE.stored));
    const indexed = await source.select({ id: passages.id }).from(passages).where(isIndexed).all();
    for (const ids of inBatches(indexed.map((row) => row.id))) {
      const rows = await source.select().from(passages).where(inArray(passages.id, ids)).all();
      const texts = rows.map((row) => ({ id: row.id, text: toIndexed(row.content) }));
      await target.passageIndex.addWords(id, texts);
      if (dimensions) await target.passageIndex.addVectors(id, await source.passageIndex.readVectors(id, ids));
    }
  }
}
