// A session's work folder. Its pieces are stored first, and a change then appears whole or not at all.
import { createHash } from "node:crypto";
import { and, eq, getTableColumns, inArray, sql } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { filePieces, openedResources, workFiles } from "../schema/files";
import { sessions } from "../schema/sessions";
import { inBatches } from "../statements";
import { assertLease, type Lease } from "./leases";

export const PIECE_BYTES = 1024 * 1024;

export type WorkFile = Omit<typeof workFiles.$inferSelect, "sessionId">;

/** By hash. */
export type Pieces = Map<string, Buffer>;

export function hashOf(piece: Uint8Array): string {
  return createHash("sha256").update(piece).digest("base64url");
}

const { sessionId: _, ...fileColumns } = getTableColumns(workFiles);

function filesOf(transaction: Transaction, sessionId: string): Promise<WorkFile[]> {
  return transaction.select(fileColumns).from(workFiles).where(eq(workFiles.sessionId, sessionId)).all();
}

async function piecesOf(transaction: Transaction, sessionId: string, hashes: string[]): Promise<Pieces> {
  const isWanted = and(eq(filePieces.sessionId, sessionId), inArray(filePieces.hash, hashes));
  const rows = await transaction.select().from(filePieces).where(isWanted).all();
  return new Map(rows.map(({ hash, bytes }) => [hash, bytes]));
}

export async function insertPieces(transaction: Transaction, sessionId: string, pieces: Pieces): Promise<void> {
  for (const batch of inBatches([...pieces])) {
    const rows = batch.map(([hash, bytes]) => ({ sessionId, hash, bytes }));
    await transaction.insert(filePieces).values(rows).onConflictDoNothing().run();
  }
}

export async function insertFiles(transaction: Transaction, sessionId: string, files: WorkFile[]): Promise<void> {
  for (const batch of inBatches(files)) {
    const rows = batch.map((file) => ({ ...file, sessionId }));
    await transaction.insert(workFiles).values(rows).run();
  }
}

async function deleteUnusedPieces(transaction: Transaction, sessionId: string): Promise<void> {
  const isOfSession = eq(filePieces.sessionId, sessionId);
  const used = new Set((await filesOf(transaction, sessionId)).flatMap(({ pieces }) => pieces ?? []));
  const stored = await transaction.select({ hash: filePieces.hash }).from(filePieces).where(isOfSession).all();
  for (const batch of inBatches(stored.map(({ hash }) => hash).filter((hash) => !used.has(hash)))) {
    await transaction
      .delete(filePieces)
      .where(and(isOfSession, inArray(filePieces.hash, batch)))
      .run();
  }
}

export async function listFiles(database: Database, sessionId: string): Promise<WorkFile[]> {
  return database.query((builder) => filesOf(builder, sessionId));
}

export async function findPieces(database: Database, sessionId: string, hashes: string[]): Promise<Pieces> {
  return database.query((builder) => piecesOf(builder, sessionId, hashes));
}

/** Undefined for a folder too. */
export async function findContent(database: Database, sessionId: string, path: string): Promise<Buffer | undefined> {
  return database.read(async (transaction) => {
    const isFile = and(eq(workFiles.sessionId, sessionId), eq(workFiles.path, path));
    const hashes = (await transaction.select(fileColumns).from(workFiles).where(isFile).get())?.pieces;
    if (!hashes) return undefined;
    const content: Buffer[] = [];
    for (const batch of inBatches(hashes, 4)) {
      const pieces = await piecesOf(transaction, sessionId, batch);
      content.push(...batch.flatMap((hash) => pieces.get(hash) ?? []));
    }
    return Buffer.concat(content);
  });
}

/** For a `changeFiles` that is to come. If none does, the next one removes them. */
export async function addPieces(database: Database, lease: Lease, pieces: Pieces): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await insertPieces(transaction, lease.sessionId, pieces);
  });
}

export interface FileChanges {
  written: WorkFile[];
  removed: string[];
  /** Those of `written` that are not stored yet. */
  pieces: Pieces;
}

/** It may be repeated. */
export async function changeFiles(database: Database, lease: Lease, changes: FileChanges): Promise<void> {
  const { sessionId } = lease;
  const paths = [...changes.removed, ...changes.written.map(({ path }) => path)];
  await database.write(sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    if (!paths.length) return;
    for (const batch of inBatches(paths)) {
      await transaction
        .delete(workFiles)
        .where(and(eq(workFiles.sessionId, sessionId), inArray(workFiles.path, batch)))
        .run();
    }
    await insertPieces(transaction, sessionId, changes.pieces);
    await insertFiles(transaction, sessionId, changes.written);
    await deleteUnusedPieces(transaction, sessionId);
  });
}

/** Adds the file that `choose` makes in view of those that are there, unless its path is one of theirs. */
export async function addFile(
  database: Database,
  sessionId: string,
  { pieces, choose }: { pieces: Pieces; choose(present: WorkFile[]): WorkFile },
): Promise<WorkFile> {
  return database.write(sessionId, async (transaction) => {
    const present = await filesOf(transaction, sessionId);
    const file = choose(present);
    if (present.some(({ path }) => path === file.path)) return file;
    await insertPieces(transaction, sessionId, pieces);
    await insertFiles(transaction, sessionId, [file]);
    return file;
  });
}

/** The new session records the same opened resources, but no workspace has them open for it. */
export async function copyFiles(transaction: Transaction, fromSessionId: string, toSessionId: string): Promise<void> {
  for (const table of [workFiles, filePieces, openedResources]) {
    const copied = Object.values(getTableColumns(table)).filter(
      (column) => column !== table.sessionId && column !== openedResources.holder,
    );
    const names = sql.raw(copied.map(({ name }) => name).join(", "));
    await transaction.run(sql`
      insert into ${table} (session_id, ${names})
      select ${toSessionId}, ${names} from ${table} where ${table.sessionId} = ${fromSessionId}`);
  }
}

/** Those of these sessions that have been deleted. */
export async function listDeletedSessions(database: Database, ids: string[]): Promise<string[]> {
  const rows = await database.query((builder) =>
    builder.select({ id: sessions.id }).from(sessions).where(inArray(sessions.id, ids)).all(),
  );
  const present = new Set(rows.map(({ id }) => id));
  return ids.filter((id) => !present.has(id));
}
