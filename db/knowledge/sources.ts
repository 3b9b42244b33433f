import { and, count, eq, getTableColumns, gt, isNull, min, or, type SQL } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { type Database, newId, type Transaction } from "../database";
import { passages, STAGE, sources } from "../schema/knowledge";
import { inserter } from "../statements";
import { inCollection, isListed, type PassageCounts, passageCounts, STEP } from "./collections";
import { HIDDEN_NAME, hide, removeHidden } from "./removal";

export type SourceRow = Omit<typeof sources.$inferSelect, "hiddenUntil">;

/** A file whose storing has stood still for this long was left by a process that died. */
const STORING_MS = 60_000;
const { hiddenUntil: _, ...shownColumns } = getTableColumns(sources);

interface NewPassage {
  content: string;
  page: number | null;
}

interface NewFile extends Pick<SourceRow, "name" | "pages" | "notes"> {
  hash: string;
  /** Whether it may take the place of other content of the same name. Otherwise that is a conflict. */
  replaces?: boolean | undefined;
  passages: Iterable<NewPassage>;
}

export async function listSources(database: Database, collectionId: string): Promise<(SourceRow & PassageCounts)[]> {
  return database.query((builder) =>
    builder
      .select({ ...shownColumns, ...passageCounts })
      .from(sources)
      .leftJoin(passages, eq(passages.sourceId, sources.id))
      .where(within(collectionId))
      .groupBy(sources.id)
      .orderBy(sources.name)
      .all(),
  );
}

/** For each source with passages that the embedding server refused: how many, and the first. */
export async function listRefused(
  database: Database,
  collectionId: string,
): Promise<{ sourceId: string; total: number; first: typeof passages.$inferSelect }[]> {
  return database.read(async (transaction) => {
    const groups = await transaction
      .select({ sourceId: passages.sourceId, total: count(), firstId: min(passages.id) })
      .from(passages)
      .where(and(eq(passages.collectionId, collectionId), eq(passages.stage, STAGE.refused)))
      .groupBy(passages.sourceId)
      .all();
    const found = [];
    for (const { firstId, ...group } of groups) {
      const isFirst = eq(passages.id, firstId ?? 0);
      const first = await transaction.select().from(passages).where(isFirst).get();
      if (first) found.push({ ...group, first });
    }
    return found;
  });
}

function within(collectionId: string, condition?: SQL): SQL | undefined {
  return and(eq(sources.collectionId, collectionId), isListed, condition);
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

/** The last may be empty. */
function* stepsOf(all: Iterable<NewPassage>): Generator<NewPassage[]> {
  let step: NewPassage[] = [];
  for (const passage of all) {
    if (step.push(passage) < STEP) continue;
    yield step;
    step = [];
  }
  yield step;
}

/** Fails if the source was taken for abandoned. */
async function keepHidden(transaction: Transaction, id: string, name: string): Promise<void> {
  const kept = await transaction
    .update(sources)
    .set({ hiddenUntil: Date.now() + STORING_MS })
    .where(and(eq(sources.id, id), gt(sources.hiddenUntil, 0)))
    .returning({ id: sources.id })
    .all();
  if (!kept.length) throw new TeamwrightError("unavailable", `Storing ${name} stood still for too long; add it again.`);
}

async function assertNoOtherFile(transaction: Transaction, collectionId: string, file: NewFile): Promise<void> {
  const namesake = await transaction
    .select()
    .from(sources)
    .where(within(collectionId, eq(sources.name, file.name)))
    .get();
  if (namesake && namesake.hash !== file.hash)
    throw new TeamwrightError("conflict", `This collection has a different ${file.name}; replace it, or keep both.`);
}

/**
 * Stores the passages in steps, under a hidden source that the last step puts in the place of its namesake. Returns
 * whether there was one, or `undefined` if the collection is gone.
 */
export async function putFile(database: Database, collectionId: string, file: NewFile): Promise<boolean | undefined> {
  const { passages: texts, replaces = true, ...source } = file;
  const sourceId = newId();
  const isIt = eq(sources.id, sourceId);
  const hidden = { ...source, id: sourceId, collectionId, name: HIDDEN_NAME + sourceId, createdAt: Date.now() };
  await inCollection(database, collectionId, (transaction) =>
    transaction
      .insert(sources)
      .values({ ...hidden, hiddenUntil: Date.now() + STORING_MS })
      .run(),
  );
  let isReplacement: boolean | undefined;
  try {
    for (const step of stepsOf(texts)) {
      isReplacement = await inCollection(database, collectionId, async (transaction) => {
        await keepHidden(transaction, sourceId, file.name);
        await insertPassages(
          transaction,
          step.map((text) => ({ ...text, collectionId, sourceId })),
        );
        if (step.length === STEP) return false;
        if (!replaces) await assertNoOtherFile(transaction, collectionId, file);
        const hadNamesake = await hide(transaction, within(collectionId, eq(sources.name, file.name)));
        await transaction.update(sources).set({ name: file.name, hiddenUntil: null }).where(isIt).run();
        return hadNamesake;
      });
      if (isReplacement === undefined) return undefined;
    }
  } catch (error) {
    // If the database takes no write at all, the source is removed once its time is up.
    await database
      .query((builder) =>
        builder
          .update(sources)
          .set({ hiddenUntil: 0 })
          .where(and(isIt, gt(sources.hiddenUntil, 0)))
          .run(),
      )
      .then(() => removeHidden(database, collectionId))
      .catch(() => {});
    throw error;
  }
  await removeHidden(database, collectionId);
  return isReplacement;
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
