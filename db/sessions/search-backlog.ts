// Moves what was stored into the index of sessions. Runs go on writing meanwhile, and never wait for it.
import { and, eq, inArray, isNotNull, lt, or, type SQL } from "drizzle-orm";
import { wordsOf } from "@/lib/base/search-words";
import type { Database, Transaction } from "../database";
import type { Backlog } from "../indexes";
import { searchBacklog, searchPlaces } from "../schema/search";
import { sessions } from "../schema/sessions";
import { inBatches } from "../statements";
import { type LocatedText, textsAfter } from "./searchable-texts";

/** The most that one transaction takes on, so that it holds its lock only for a moment. */
const STEP = { rows: 200, items: 32, entries: 256, characters: 200_000 };
/** However long they are, this many texts are cut into words before PostgreSQL treats the transaction as idle. */
const TEXTS_AT_ONCE = 32;

function rowsBefore({ sessionId, runId }: Backlog, seq: number): SQL | undefined {
  return and(eq(searchBacklog.sessionId, sessionId), eq(searchBacklog.runId, runId), lt(searchBacklog.after, seq));
}

/** The backlog is cleared first, so a title that comes too late to be read here is still in it. */
async function takeTitles(transaction: Transaction, items: Backlog[]): Promise<LocatedText[]> {
  if (!items.length) return [];
  const ids = items.map(({ sessionId }) => sessionId);
  for (const table of [searchBacklog, searchPlaces])
    await transaction
      .delete(table)
      .where(and(inArray(table.sessionId, ids), eq(table.runId, "")))
      .run();
  const rows = await transaction.select().from(sessions).where(inArray(sessions.id, ids)).all();
  return rows.map(({ id, title }) => ({ sessionId: id, runId: "", seq: 0, text: title ?? "" }));
}

/** Only what was read is cleared from the backlog, to which a run may have added since. */
async function takeEntries(transaction: Transaction, items: Backlog[]): ReturnType<typeof textsAfter> {
  const { texts, isCutOff } = await textsAfter(transaction, items, STEP);
  const lastRead = new Map(texts.map(({ runId, seq }) => [runId, seq]));
  const until = (item: Backlog): number => lastRead.get(item.runId) ?? item.after + 1;
  const cutOff = items.find(({ runId }) => isCutOff && runId === texts.at(-1)?.runId);
  const finished = cutOff ? items.slice(0, items.indexOf(cutOff)) : items;
  if (finished.length)
    await transaction
      .delete(searchBacklog)
      .where(or(...finished.map((item) => rowsBefore(item, until(item)))))
      .run();
  if (cutOff)
    await transaction
      .update(searchBacklog)
      .set({ after: until(cutOff) })
      .where(rowsBefore(cutOff, until(cutOff)))
      .run();
  return { texts, isCutOff };
}

/** Search does not cover the sessions of tries, so their rows only leave the backlog. Returns the other rows. */
async function dropTries(transaction: Transaction, rows: Backlog[]): Promise<Backlog[]> {
  if (!rows.length) return rows;
  const isAmong = inArray(sessions.id, [...new Set(rows.map(({ sessionId }) => sessionId))]);
  const found = await transaction
    .select({ id: sessions.id })
    .from(sessions)
    .where(and(isAmong, isNotNull(sessions.evaluationId)))
    .all();
  const ids = found.map(({ id }) => id);
  if (ids.length) await transaction.delete(searchBacklog).where(inArray(searchBacklog.sessionId, ids)).run();
  return rows.filter(({ sessionId }) => !ids.includes(sessionId));
}

/** Marks what has been stored so far, for `indexBacklog`. Null when all of it is indexed. */
export async function findBacklogEnd(database: Database): Promise<number | null> {
  return database.query(({ searchIndex }) => searchIndex.backlogEnd());
}

/** Indexes a part of the backlog. False when nothing is left of it up to `end`. */
export async function indexBacklog(database: Database, end = Number.MAX_SAFE_INTEGER): Promise<boolean> {
  return database.write("search", async (transaction) => {
    const taken = await transaction.searchIndex.takeBacklog(end, STEP.rows);
    const rows = await dropTries(transaction, taken);
    const keys = rows.map(({ sessionId, runId }) => sessionId + runId);
    const distinct = rows.filter((_, index) => keys.indexOf(keys[index] ?? "") === index);
    const items = distinct.slice(0, STEP.items);
    const titles = await takeTitles(
      transaction,
      items.filter(({ runId }) => !runId),
    );
    const entries = await takeEntries(
      transaction,
      items.filter(({ runId }) => runId),
    );
    const turnOf = ({ sessionId, runId }: LocatedText): number => keys.indexOf(sessionId + runId);
    const texts = [...titles, ...entries.texts]
      .filter(({ text }) => text)
      .sort((left, right) => turnOf(left) - turnOf(right));
    for (const batch of inBatches(texts, TEXTS_AT_ONCE)) {
      const places = batch.map(({ text, ...place }) => ({ ...place, words: wordsOf(text) }));
      await transaction.searchIndex.add(places.filter(({ words }) => words.length));
    }
    return taken.length === STEP.rows || distinct.length > STEP.items || entries.isCutOff;
  });
}
