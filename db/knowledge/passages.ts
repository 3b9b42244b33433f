import { and, eq, gt, inArray, type SQL } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { isSameModel } from "@/lib/config/connections/embedding";
import type { Database, Transaction } from "../database";
import { collections, passages, STAGE, sources } from "../schema/knowledge";
import { type Candidates, findCandidates, type PassageQuery } from "./candidates";
import {
  type CollectionRow,
  inCollection,
  isListed,
  listedIn,
  onCollection,
  type PassageCounts,
  passageCounts,
} from "./collections";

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
  const inScope = and(listedIn(collectionId), sourceId ? eq(passages.sourceId, sourceId) : undefined);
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
  const done = await inCollection(database, batch.collectionId, async (transaction, { id, embedding, staleUpTo }) => {
    if (staleUpTo !== null) return 0;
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

/**
 * Leaves out what has been edited, deleted or done by another process since it was read, or if the model has changed.
 */
export async function putVectors(
  database: Database,
  { id, embedding }: CollectionRow,
  embedded: (Pick<PassageRow, "id" | "content"> & { vector: Float32Array })[],
): Promise<void> {
  await inCollection(database, id, async (transaction, collection) => {
    const dimensions = collection.dimensions ?? embedded[0]?.vector.length;
    if (!dimensions || collection.staleUpTo !== null || !isSameModel(collection.embedding, embedding)) return;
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

/** The passage stays in the word index, and is pending no more. One that has been edited since is left alone. */
export async function putRefusal(
  database: Database,
  { id, embedding }: CollectionRow,
  passage: Pick<PassageRow, "id" | "content" | "refusal">,
): Promise<void> {
  await inCollection(database, id, async (transaction, collection) => {
    if (!isSameModel(collection.embedding, embedding)) return;
    await transaction
      .update(passages)
      .set({ stage: STAGE.refused, refusal: passage.refusal })
      .where(and(eq(passages.id, passage.id), eq(passages.content, passage.content), eq(passages.stage, STAGE.worded)))
      .run();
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
  edited?: string,
): Promise<PassageRow | undefined> {
  return inCollection(database, collectionId, async (transaction, collection) => {
    const isIt = eq(passages.id, id);
    const [row] = await select(transaction, { collectionId, limit: 1 }, isIt);
    if (!row) return undefined;
    if (edited !== undefined && ![edited, content].includes(row.content))
      throw new TeamwrightError(
        "conflict",
        "This passage was changed somewhere else; cancel to keep that change, or save yours over it.",
      );
    await transaction.passageIndex.remove(collection, [id]);
    if (content === null) await transaction.delete(passages).where(isIt).run();
    else await transaction.update(passages).set({ content, stage: STAGE.stored, refusal: null }).where(isIt).run();
    if (!(await transaction.select().from(passages).where(eq(passages.sourceId, row.sourceId)).limit(1).get()))
      await transaction.delete(sources).where(eq(sources.id, row.sourceId)).run();
    return row;
  });
}

export async function countPassages(database: Database, collectionId: string): Promise<PassageCounts> {
  const counts = await database.query((builder) =>
    builder
      .select(passageCounts)
      .from(sources)
      .leftJoin(passages, eq(passages.sourceId, sources.id))
      .where(and(eq(sources.collectionId, collectionId), isListed))
      .get(),
  );
  return counts ?? { passages: 0, pending: 0 };
}

export interface PassageSearchResult extends Candidates {
  rows: (Pick<PassageRow, "id" | "content" | "page"> & { source: string })[];
}

/** `passageQuery.vector` was made with the model of `asked`, and is left out if the collection has another by now. */
export async function searchPassages(
  database: Database,
  asked: CollectionRow,
  passageQuery: PassageQuery,
): Promise<PassageSearchResult | undefined> {
  const search = async (
    transaction: Transaction,
    { id, embedding, dimensions }: CollectionRow,
  ): Promise<PassageSearchResult> => {
    const vector = dimensions && isSameModel(embedding, asked.embedding) ? passageQuery.vector : undefined;
    const candidates = await findCandidates(transaction.passageIndex, id, { ...passageQuery, vector });
    const rows = await transaction
      .select({ id: passages.id, content: passages.content, page: passages.page, source: sources.name })
      .from(passages)
      .innerJoin(sources, eq(sources.id, passages.sourceId))
      .where(and(inArray(passages.id, [...candidates.similarities.keys()]), isListed))
      .all();
    return { ...candidates, rows };
  };
  return database.read(onCollection(asked.id, search));
}
