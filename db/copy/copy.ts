// Fills an empty PostgreSQL database from a SQLite one, and from the files that lie beside it.
import { eq, getTableName, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { TeamwrightError } from "@/lib/base/errors";
import type { Database, Transaction } from "../database";
import { insertFiles, insertPieces, type Pieces, type WorkFile } from "../runs/work-files";
import { filePieces, openedResources, uploads, workFiles } from "../schema/files";
import { runs } from "../schema/runs";
import { searchBacklog, searchPlaces } from "../schema/search";
import { sessions } from "../schema/sessions";
import { secrets } from "../schema/settings";
import type { EncryptedSecret } from "../settings/secrets";
import type { Snapshot } from "../sqlite/snapshot";
import { listTables, type TableSchema } from "../tables";
import { copyPassageIndexes } from "./copy-passage-indexes";

const BATCH_ROWS = 500;
const BATCH_BYTES = 2 * 1024 * 1024;

/** The target's triggers fill its own index of sessions. */
const REBUILT: string[] = [searchPlaces, searchBacklog].map(getTableName);

export interface SessionFolder {
  files: WorkFile[];
  /** Those that have not gone to `storePieces`. */
  pieces: Pieces;
  resourceHashes: string[];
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

async function countOf(transaction: Transaction, table: string): Promise<number> {
  const [row] = await transaction.values<[number]>(sql`select count(*) from ${sql.identifier(table)}`);
  return row?.[0] ?? 0;
}

async function assertEmpty(target: Transaction, tables: TableSchema[]): Promise<void> {
  for (const { name } of tables) {
    if (!(await countOf(target, name))) continue;
    throw new TeamwrightError(
      "conflict",
      `That database already holds Teamwright's data (${name}), so nothing was copied; name an empty one, which \`createdb\` makes.`,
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

async function copyTable(target: Transaction, schema: TableSchema, { snapshot, signal }: CopySource): Promise<void> {
  const [table, columns] = [sql.identifier(schema.name), Object.values(schema.columns)];
  const names = columns.map((column) => sql.identifier(column.name));
  for (const batch of batchesOf(snapshot.rowsOf(schema.name))) {
    signal.throwIfAborted();
    const rows = batch.map((row) => sql`${columns.map((column) => sql.param(row[column.name]))}`);
    await target.run(sql`insert into ${table} ${names} values ${sql.join(rows, sql`, `)}`);
  }
  // The identity column goes on counting after the copied rows.
  for (const { name } of columns.filter(({ primaryKey, type }) => primaryKey && type === "integer")) {
    const sequence = sql`pg_get_serial_sequence(quote_ident(${schema.name}), ${name})`;
    await target.run(sql`select setval(${sequence}, max(${sql.identifier(name)})) from ${table}`);
  }
}

/** Returns how many rows each table has been given. */
async function copyFiles(target: Transaction, source: CopySource): Promise<Counts> {
  const added: Counts = {};
  function add(table: SQLiteTable, rows: number): void {
    const name = getTableName(table);
    added[name] = (added[name] ?? 0) + rows;
  }
  for (const row of source.snapshot.rowsOf(getTableName(sessions))) {
    const sessionId = String(row.id);
    async function storePieces(pieces: Pieces): Promise<void> {
      source.signal.throwIfAborted();
      await insertPieces(target, sessionId, pieces);
      add(filePieces, pieces.size);
    }
    const { files, pieces, resourceHashes } = await source.readFolder(sessionId, storePieces);
    await storePieces(pieces);
    await insertFiles(target, sessionId, files);
    for (const hash of resourceHashes) await target.insert(openedResources).values({ sessionId, hash }).run();
    add(workFiles, files.length);
    add(openedResources, resourceHashes.length);
  }
  for await (const upload of source.uploads) {
    await target.insert(uploads).values(upload).run();
    add(uploads, 1);
  }
  return added;
}

async function checkCounts(
  target: Transaction,
  origin: Transaction,
  tables: TableSchema[],
  added: Counts,
): Promise<Counts> {
  const counts: Counts = {};
  for (const { name } of tables) {
    const found = await countOf(target, name);
    const wanted = (await countOf(origin, name)) + (added[name] ?? 0);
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
  const tables = listTables();
  const copied = tables.filter(({ name }) => !REBUILT.includes(name));
  return source.snapshot.database.read((origin) =>
    database.write("copy", async (target) => {
      // Unlike any other transaction, this one waits for the disk between its statements.
      await target.run(sql`set local idle_in_transaction_session_timeout = '10min'`);
      await assertEmpty(target, tables);
      for (const table of copied) await copyTable(target, table, source);
      const queued = { status: "queued", lease: null, leaseUntil: null } as const;
      await target.update(runs).set(queued).where(eq(runs.status, "running")).run();
      for (const { name, encrypted } of source.secrets)
        await target.update(secrets).set({ encrypted }).where(eq(secrets.name, name)).run();
      const added = await copyFiles(target, source);
      await copyPassageIndexes(origin, target, source.toIndexed);
      const counts = await checkCounts(target, origin, copied, added);
      const names = copied.map(({ name }) => sql.identifier(name));
      await target.run(sql`analyze ${sql.join(names, sql`, `)}`);
      source.signal.throwIfAborted();
      return counts;
    }),
  );
}
