// Fills an empty PostgreSQL database from a SQLite one, and from the files that lie beside it.
import { count, eq, getTableName, sql } from "drizzle-orm";
import { getTableConfig, type SQLiteTable } from "drizzle-orm/sqlite-core";
import { TeamwrightError } from "@/lib/base/errors";
import type { Database, Transaction } from "../database";
import { insertFiles, insertPieces, type Pieces, type WorkFile } from "../runs/work-files";
import { filePieces, resourceMarks, uploads, workFiles } from "../schema/files";
import { runs } from "../schema/runs";
import { searchBacklog, searchPlaces } from "../schema/search";
import { sessions } from "../schema/sessions";
import { secrets } from "../schema/settings";
import type { EncryptedSecret } from "../settings/secrets";
import type { Snapshot } from "../sqlite/snapshot";
import { TABLES } from "../tables";
import { copyPassageIndexes } from "./copy-passage-indexes";

const BATCH_ROWS = 500;
const BATCH_BYTES = 2 * 1024 * 1024;

/** The target's triggers fill its own index of sessions. */
const REBUILT: SQLiteTable[] = [searchPlaces, searchBacklog];
const COPIED = TABLES.filter((table) => !REBUILT.includes(table));

export interface SessionFolder {
  files: WorkFile[];
  /** Those that have not gone to `storePieces`. */
  pieces: Pieces;
  marks: string[];
}

export interface CopySource {
  snapshot: Snapshot;
  /** They replace the snapshot's. */
  secrets: EncryptedSecret[];
  readFolder(sessionId: string, storePieces: (pieces: Pieces) => Promise<void>): Promise<SessionFolder>;
  uploads: AsyncIterable<{ id: string; bytes: Buffer }>;
  toIndexed(text: string): string;
  signal: AbortSignal;
}

/** Rows, by the name of their table. */
export type Counts = Record<string, number>;

type Row = Record<string, unknown>;

async function countOf(transaction: Transaction, table: SQLiteTable): Promise<number> {
  return (await transaction.select({ rows: count() }).from(table).get())?.rows ?? 0;
}

async function assertEmpty(target: Transaction): Promise<void> {
  for (const table of TABLES) {
    if (!(await countOf(target, table))) continue;
    throw new TeamwrightError(
      "conflict",
      `That database already holds Teamwright's data (${getTableName(table)}), so nothing was copied; name an empty one, which \`createdb\` makes.`,
    );
  }
}

function* batchesOf(rows: Iterable<Row>): Generator<Row[]> {
  let [batch, bytes]: [Row[], number] = [[], 0];
  for (const row of rows) {
    batch.push(row);
    for (const value of Object.values(row))
      if (typeof value === "string" || Buffer.isBuffer(value)) bytes += value.length;
    if (batch.length < BATCH_ROWS && bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length) yield batch;
}

async function copyTable(target: Transaction, table: SQLiteTable, { snapshot, signal }: CopySource): Promise<void> {
  const { name, columns } = getTableConfig(table);
  const names = columns.map((column) => sql.identifier(column.name));
  for (const batch of batchesOf(snapshot.rowsOf(name))) {
    signal.throwIfAborted();
    const rows = batch.map((row) => sql`${columns.map((column) => sql.param(row[column.name]))}`);
    await target.run(sql`insert into ${table} ${names} values ${sql.join(rows, sql`, `)}`);
  }
  // The next row that is numbered comes after these.
  for (const column of columns.filter(({ primary, dataType }) => primary && dataType === "number"))
    await target.run(sql`select setval(pg_get_serial_sequence(${name}, ${column.name}), max(${column})) from ${table}`);
}

/** Returns how many rows each table has been given. */
async function copyFiles(target: Transaction, source: CopySource): Promise<Map<SQLiteTable, number>> {
  const added = new Map<SQLiteTable, number>();
  const add = (table: SQLiteTable, rows: number) => added.set(table, (added.get(table) ?? 0) + rows);
  for (const row of source.snapshot.rowsOf(getTableName(sessions))) {
    const sessionId = String(row.id);
    async function storePieces(pieces: Pieces): Promise<void> {
      source.signal.throwIfAborted();
      await insertPieces(target, sessionId, pieces);
      add(filePieces, pieces.size);
    }
    const { files, pieces, marks } = await source.readFolder(sessionId, storePieces);
    await storePieces(pieces);
    await insertFiles(target, sessionId, files);
    for (const mark of marks) await target.insert(resourceMarks).values({ sessionId, mark }).run();
    add(workFiles, files.length);
    add(resourceMarks, marks.length);
  }
  for await (const upload of source.uploads) {
    await target.insert(uploads).values(upload).run();
    add(uploads, 1);
  }
  return added;
}

async function checkCounts(target: Transaction, origin: Transaction, added: Map<SQLiteTable, number>): Promise<Counts> {
  const counts: Counts = {};
  for (const table of COPIED) {
    const [name, found] = [getTableName(table), await countOf(target, table)];
    const wanted = (await countOf(origin, table)) + (added.get(table) ?? 0);
    if (found !== wanted) {
      const message = `The table ${name} came to ${found} rows and not ${wanted}, so nothing was copied; stop what else writes to that database, and try again.`;
      throw new TeamwrightError("conflict", message);
    }
    counts[name] = found;
  }
  return counts;
}

/** All or nothing. Runs that were being executed are queued, and go on from their journals. */
export async function copyInto(database: Database, source: CopySource): Promise<Counts> {
  return source.snapshot.database.read((origin) =>
    database.write("copy", async (target) => {
      // Unlike any other transaction, this one waits for the disk between its statements.
      await target.run(sql`set local idle_in_transaction_session_timeout = '10min'`);
      await assertEmpty(target);
      for (const table of COPIED) await copyTable(target, table, source);
      const queued = { status: "queued", lease: null, leaseUntil: null } as const;
      await target.update(runs).set(queued).where(eq(runs.status, "running")).run();
      for (const { name, encrypted } of source.secrets)
        await target.update(secrets).set({ encrypted }).where(eq(secrets.name, name)).run();
      const added = await copyFiles(target, source);
      await copyPassageIndexes(origin, target, source.toIndexed);
      const counts = await checkCounts(target, origin, added);
      await target.run(sql`analyze ${sql.join(COPIED, sql`, `)}`);
      source.signal.throwIfAborted();
      return counts;
    }),
  );
}
