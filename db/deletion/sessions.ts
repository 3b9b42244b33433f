// A session is deleted by hiding it, which is one small write. Its rows then go in steps, which any process can take up.
import { and, desc, eq, gt, inArray, isNotNull, isNull, lte, type SQL } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Database, Transaction } from "../database";
import { evaluations } from "../schema/evals";
import { fileVersions } from "../schema/files";
import { entries, runs } from "../schema/runs";
import { searchBacklog, searchPlaces } from "../schema/search";
import { sessions, snapshots, texts } from "../schema/sessions";
import { bytesOf, inSteps, STEP_BYTES, STEP_ROWS } from "../steps";
import { StorageError } from "../storage-error";
import { addRemoval } from "./removals";
import { hasSession } from "./visibility";

/** For each place that goes, SQLite's full-text index merges some of its pages. */
const PLACES_PER_STEP = 50;

/** What is left of a session after a step. */
type Rest = "rows" | "search" | "nothing";

interface Rows {
  table: SQLiteTable;
  where: SQL;
  key: SQLiteColumn;
  content: SQLiteColumn[];
}

/** Deletes what `room` allows, and returns the room that is left. The last go first, so a reader meets no gap. */
async function deleteRows(
  transaction: Transaction,
  { table, where, key, content }: Rows,
  room: number,
): Promise<number> {
  if (room <= 0) return 0;
  const found = await transaction
    .select({ key, bytes: bytesOf(...content) })
    .from(table)
    .where(where)
    .orderBy(desc(key))
    .limit(STEP_ROWS + 1)
    .all();
  const [step, next] = inSteps(found, room);
  if (!step) return room;
  const keys = step.rows.map((row) => row.key);
  await transaction
    .delete(table)
    .where(and(where, inArray(key, keys)))
    .run();
  return next ? 0 : room - step.bytes;
}

async function deleteRuns(transaction: Transaction, sessionId: string): Promise<number> {
  const last = await transaction
    .select({ id: runs.id, bytes: bytesOf(runs.input) })
    .from(runs)
    .where(eq(runs.sessionId, sessionId))
    .orderBy(desc(runs.number))
    .limit(STEP_ROWS)
    .all();
  let room = STEP_BYTES;
  for (const { id, bytes } of last) {
    const content = [entries.event, entries.record];
    room = await deleteRows(
      transaction,
      { table: entries, where: eq(entries.runId, id), key: entries.seq, content },
      room,
    );
    if (room <= 0) break;
    await transaction.delete(runs).where(eq(runs.id, id)).run();
    room -= bytes;
  }
  return room;
}

function somePlaces(transaction: Transaction, sessionId: string) {
  const { id } = searchPlaces;
  return transaction
    .select({ id })
    .from(searchPlaces)
    .where(eq(searchPlaces.sessionId, sessionId))
    .limit(PLACES_PER_STEP);
}

/** Texts go after all that names them. The tables that are not listed hold little, and go with the session's row. */
async function deleteSome(transaction: Transaction, id: string): Promise<Rest> {
  let room = await deleteRuns(transaction, id);
  for (const [table, key, content] of [
    [snapshots, snapshots.number, snapshots.delta],
    [fileVersions, fileVersions.path, fileVersions.content],
    [texts, texts.hash, texts.value],
  ] as const)
    room = await deleteRows(transaction, { table, where: eq(table.sessionId, id), key, content: [content] }, room);
  if (room <= 0) return "rows";
  if ((await somePlaces(transaction, id).all()).length === PLACES_PER_STEP) return "search";
  await transaction.delete(sessions).where(eq(sessions.id, id)).run();
  return "nothing";
}

/** It takes turns with the indexer, which writes the same rows. */
function deleteSomePlaces(database: Database, id: string): Promise<void> {
  return database.write("search", async (transaction) => {
    await transaction.delete(searchBacklog).where(eq(searchBacklog.sessionId, id)).run();
    await transaction
      .delete(searchPlaces)
      .where(inArray(searchPlaces.id, somePlaces(transaction, id)))
      .run();
  });
}

/** Takes one step of the removal of a session that is hidden and due, and returns whether there are more. */
export async function deleteSomeHidden(database: Database, id: string, dueBy = Date.now()): Promise<boolean> {
  const isDue = and(eq(sessions.id, id), lte(sessions.hiddenUntil, dueBy));
  const rest = await database.write(id, async (transaction): Promise<Rest> => {
    // A copy that is still being made, and only seemed dead, finds this mark and gives up.
    await transaction
      .update(sessions)
      .set({ hiddenUntil: 0 })
      .where(and(isDue, gt(sessions.hiddenUntil, 0)))
      .run();
    return (await transaction.select().from(sessions).where(isDue).get()) ? deleteSome(transaction, id) : "nothing";
  });
  if (rest === "search") await deleteSomePlaces(database, id);
  return rest !== "nothing";
}

/** Removes the session if it is hidden, whether or not it is due. */
async function deleteHidden(database: Database, id: string): Promise<void> {
  while (await deleteSomeHidden(database, id, Number.MAX_SAFE_INTEGER));
}

/** What a fault of the database keeps it from removing stays hidden, and goes later. */
export async function tryToDeleteHidden(database: Database, id: string): Promise<void> {
  await deleteHidden(database, id).catch((error: unknown) => {
    if (!(error instanceof StorageError)) throw error;
  });
}

async function listIds(database: Database, condition: SQL | undefined): Promise<string[]> {
  const rows = await database.query((builder) =>
    builder.select({ id: sessions.id }).from(sessions).where(condition).all(),
  );
  return rows.map(({ id }) => id);
}

/** The hidden sessions that any process may remove. */
export function listDueSessions(database: Database): Promise<string[]> {
  return listIds(database, lte(sessions.hiddenUntil, Date.now()));
}

/** They would keep the team from being erased. A copy that is under way fails. */
export async function deleteHiddenOfTeam(database: Database, teamId: string): Promise<void> {
  for (const id of await listIds(database, and(eq(sessions.teamId, teamId), isNotNull(sessions.hiddenUntil))))
    await deleteHidden(database, id);
}

/** Its runs, journal, snapshots and texts go with it, and a run under way loses its lease. False if it was not there. */
export async function deleteSession(database: Database, id: string): Promise<boolean> {
  const rest = await database.write(id, async (transaction) => {
    if (!(await hasSession(transaction, id))) return undefined;
    await transaction
      .update(runs)
      .set({ status: "stopped", lease: null, leaseUntil: null, endedAt: Date.now() })
      .where(and(eq(runs.sessionId, id), isNull(runs.endedAt)))
      .run();
    // The forks of its proofs are copies of it. Their drivers remove them.
    await transaction.update(evaluations).set({ status: "deleting" }).where(eq(evaluations.sessionId, id)).run();
    await addRemoval(transaction, { kind: "session", id, dueAt: Date.now() });
    const left = await deleteSome(transaction, id);
    if (left !== "nothing") await transaction.update(sessions).set({ hiddenUntil: 0 }).where(eq(sessions.id, id)).run();
    return left;
  });
  if (rest && rest !== "nothing") await tryToDeleteHidden(database, id);
  return rest !== undefined;
}
