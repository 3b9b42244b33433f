// A session's work folder. Its pieces are stored first, and a change then appears whole or not at all.
import { createHash } from "node:crypto";
import { and, eq, getTableColumns, inArray, sql } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { assertSession, isVisible } from "../deletion/visibility";
import { filePieces, openedResources, workFiles } from "../schema/files";
import { sessions } from "../schema/sessions";
import { inBatches } from "../statements";
import { type ForkPoint, readContent, recipeAt } from "./file-versions";
import { assertLease, type Lease } from "./leases";

export const PIECE_BYTES = 1024 * 1024;

export type WorkFile = Omit<typeof workFiles.$inferSelect, "sessionId">;

/** By hash. */
export type Pieces = Map<string, Buffer>;

export function hashOf(piece: Uint8Array): string {
  return createHash("sha256").update(piece).digest("base64url");
}

export function splitContent(bytes: Uint8Array): [hash: string, piece: Buffer][] {
  return Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, index) => {
    const piece = Buffer.from(bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES));
    return [hashOf(piece), piece];
  });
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

async function deleteFiles(transaction: Transaction, sessionId: string, paths: string[]): Promise<void> {
  for (const batch of inBatches(paths)) {
    await transaction
      .delete(workFiles)
      .where(and(eq(workFiles.sessionId, sessionId), inArray(workFiles.path, batch)))
      .run();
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
    await deleteFiles(transaction, sessionId, paths);
    await insertPieces(transaction, sessionId, changes.pieces);
    await insertFiles(transaction, sessionId, changes.written);
    await deleteUnusedPieces(transaction, sessionId);
  });
}

export interface Addition {
  pieces: Pieces;
  /** Makes the file in view of those that are there. It is not added if its path is one of theirs. */
  choose(present: WorkFile[]): WorkFile;
}

/** Returns their paths. */
export async function addFiles(database: Database, sessionId: string, additions: Addition[]): Promise<string[]> {
  return database.write(sessionId, async (transaction) => {
    await assertSession(transaction, sessionId);
    const [present, paths]: [WorkFile[], string[]] = [await filesOf(transaction, sessionId), []];
    for (const { pieces, choose } of additions) {
      const file = choose(present);
      paths.push(file.path);
      if (present.some(({ path }) => path === file.path)) continue;
      await insertPieces(transaction, sessionId, pieces);
      await insertFiles(transaction, sessionId, [file]);
      present.push(file);
    }
    return paths;
  });
}

/** The new session records the same opened resources, but no workspace has them open for it. */
async function copyRows(
  transaction: Transaction,
  tables: (typeof workFiles | typeof filePieces | typeof openedResources)[],
  fromSessionId: string,
  toSessionId: string,
): Promise<void> {
  for (const table of tables) {
    const copied = Object.values(getTableColumns(table)).filter(
      (column) => column !== table.sessionId && column !== openedResources.holder,
    );
    const names = sql.raw(copied.map(({ name }) => name).join(", "));
    await transaction.run(sql`
      insert into ${table} (session_id, ${names})
      select ${toSessionId}, ${names} from ${table} where ${table.sessionId} = ${fromSessionId}`);
  }
}

/** All that a trial fork stores of its original's folder. */
export function copyOpenedResources(transaction: Transaction, point: ForkPoint, sessionId: string): Promise<void> {
  return copyRows(transaction, [openedResources], point.sessionId, sessionId);
}

/** Gives a fork the files as they were at its event. A file whose content was not kept is as it is now. */
export async function copyFilesAt(transaction: Transaction, point: ForkPoint, sessionId: string): Promise<void> {
  const { ownerId, versions } = await recipeAt(transaction, point);
  await copyRows(transaction, [workFiles, filePieces], ownerId, sessionId);
  await copyOpenedResources(transaction, point, sessionId);
  const known = versions.filter(({ kind, content }) => content || kind === "folder" || kind === "removed");
  if (!known.length) return;
  const files: WorkFile[] = [];
  for (const { sessionId: holder, path, kind, content } of known.filter((version) => version.kind !== "removed")) {
    const bytes = content ? await readContent(transaction, holder, content) : Buffer.alloc(0);
    const parts = splitContent(bytes);
    await insertPieces(transaction, sessionId, new Map(parts));
    const pieces = kind === "folder" ? null : parts.map(([hash]) => hash);
    files.push({ path, pieces, size: bytes.length, isExecutable: kind === "executable", modifiedAt: Date.now() });
  }
  await deleteFiles(
    transaction,
    sessionId,
    known.map(({ path }) => path),
  );
  await insertFiles(transaction, sessionId, files);
  await deleteUnusedPieces(transaction, sessionId);
}

/** Those of these sessions that have been deleted. */
export async function listDeletedSessions(database: Database, ids: string[]): Promise<string[]> {
  const rows = await database.query((builder) =>
    builder
      .select({ id: sessions.id })
      .from(sessions)
      .where(and(inArray(sessions.id, ids), isVisible))
      .all(),
  );
  const present = new Set(rows.map(({ id }) => id));
  return ids.filter((id) => !present.has(id));
}
