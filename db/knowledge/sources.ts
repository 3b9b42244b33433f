import { and, eq, getTableColumns, isNull, ne, or, type SQL } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { type Database, newId, type Transaction } from "../database";
import { passages, STAGE, sources } from "../schema/knowledge";
import { inserter } from "../statements";
import { type CollectionRow, inCollection, type PassageCounts, passageCounts } from "./collections";

export type SourceRow = typeof sources.$inferSelect;

interface NewFile extends Pick<SourceRow, "name" | "pages" | "notes"> {
  hash: string;
  passages: { content: string; page: number | null }[];
}

export async function listSources(database: Database, collectionId: string): Promise<(SourceRow & PassageCounts)[]> {
  return database.query((builder) =>
    builder
      .select({ ...getTableColumns(sources), ...passageCounts })
      .from(sources)
      .leftJoin(passages, eq(passages.sourceId, sources.id))
      .where(eq(sources.collectionId, collectionId))
      .groupBy(sources.id)
      .orderBy(sources.name)
      .all(),
  );
}

function within(collectionId: string, condition: SQL | undefined): SQL | undefined {
  return and(eq(sources.collectionId, collectionId), condition);
}

/** The source that already holds this content. One of the same name with other content is to be replaced instead. */
export async function findCopy(
  database: Database,
  collectionId: string,
  { name, hash }: { name: string; hash: string },
): Promise<SourceRow | undefined> {
  const rows = await database.query((builder) =>
    builder
      .select()
      .from(sources)
      .where(within(collectionId, or(eq(sources.name, name), eq(sources.hash, hash))))
      .all(),
  );
  const closest = rows.find((row) => row.name === name) ?? rows[0];
  return closest?.hash === hash ? closest : undefined;
}

async function remove(transaction: Transaction, collection: CollectionRow, condition: SQL): Promise<boolean> {
  const source = await transaction.select().from(sources).where(within(collection.id, condition)).get();
  if (!source) return false;
  const isIndexed = and(eq(passages.sourceId, source.id), ne(passages.stage, STAGE.stored));
  const ids = (await transaction.select({ id: passages.id }).from(passages).where(isIndexed).all()).map(({ id }) => id);
  await transaction.passageIndex.remove(collection, ids);
  await transaction.delete(sources).where(eq(sources.id, source.id)).run();
  return true;
}

async function insert(
  transaction: Transaction,
  collectionId: string,
  file: Omit<SourceRow, "id" | "collectionId" | "createdAt">,
): Promise<string> {
  const id = newId();
  await transaction
    .insert(sources)
    .values({ ...file, id, collectionId, createdAt: Date.now() })
    .run();
  return id;
}

const insertPassages = inserter(passages, ["collectionId", "sourceId", "content", "page"]);

/** Returns whether it took the place of a file of the same name, or `undefined` if the collection is gone. */
export async function putFile(database: Database, collectionId: string, file: NewFile): Promise<boolean | undefined> {
  const { passages: texts, ...source } = file;
  return inCollection(database, collectionId, async (transaction, collection) => {
    const isReplacement = await remove(transaction, collection, eq(sources.name, file.name));
    const sourceId = await insert(transaction, collectionId, source);
    await insertPassages(
      transaction,
      texts.map((text) => ({ ...text, collectionId, sourceId })),
    );
    return isReplacement;
  });
}

/** Adds an entry unless one says the same already. Returns the id of the source that holds it. */
export async function putEntry(
  database: Database,
  collectionId: string,
  { name, content }: { name: string; content: string },
): Promise<string | undefined> {
  return inCollection(database, collectionId, async (transaction) => {
    const saysSame = within(collectionId, and(isNull(sources.hash), eq(passages.content, content)));
    const kept = await transaction
      .select({ id: sources.id })
      .from(sources)
      .innerJoin(passages, eq(passages.sourceId, sources.id))
      .where(saysSame)
      .get();
    if (kept) return kept.id;
    const existing = await transaction
      .select()
      .from(sources)
      .where(within(collectionId, eq(sources.name, name)))
      .get();
    if (existing?.hash)
      throw new TeamwrightError("conflict", `${name} is a file in this collection; use another name.`);
    const sourceId =
      existing?.id ?? (await insert(transaction, collectionId, { name, hash: null, pages: null, notes: [] }));
    await transaction.insert(passages).values({ collectionId, sourceId, content }).run();
    return sourceId;
  });
}

export async function deleteSource(database: Database, collectionId: string, id: string): Promise<void> {
  await inCollection(database, collectionId, (transaction, collection) =>
    remove(transaction, collection, eq(sources.id, id)),
  );
}
