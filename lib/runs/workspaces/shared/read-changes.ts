import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { type FileChanges, hashOf, PIECE_BYTES, type Pieces, type WorkFile } from "@/db/runs/work-files";
import { sameJson } from "@/lib/base/json";
import { openWorkFile } from "@/lib/sandbox/work-files";
import { StorageQuota } from "../limits";
import { isGone, type SkippedFile, scanFolder, unreadable } from "../scan";

/** The most that is held in memory, or written in one transaction. */
const BATCH_BYTES = 4 * PIECE_BYTES;
/** File times are coarse, so a file that has just been written may be written again and keep its fingerprint. */
const SETTLING_MS = 50;

/** A stored file, and the fingerprint that its copy on this disk had when the two were the same. */
export interface SyncedFile {
  file: WorkFile;
  fingerprint: string | undefined;
}

export interface FolderChanges {
  changes: FileChanges;
  /** By path, once the changes are stored. */
  known: Map<string, SyncedFile>;
  skipped: SkippedFile[];
}

export function fingerprintOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/** Collects the pieces that are not stored yet, and hands them on in batches. */
class PieceBatcher {
  pieces: Pieces = new Map();
  private bytes = 0;

  constructor(
    private readonly hashes: Set<string>,
    private readonly store: (pieces: Pieces) => Promise<void>,
  ) {}

  async add(piece: Buffer): Promise<string> {
    const hash = hashOf(piece);
    if (this.hashes.has(hash)) return hash;
    if (this.bytes >= BATCH_BYTES) {
      await this.store(this.pieces);
      [this.pieces, this.bytes] = [new Map(), 0];
    }
    this.hashes.add(hash);
    this.pieces.set(hash, piece);
    this.bytes += piece.length;
    return hash;
  }
}

/** Reads no more than `most` bytes, however the file grows meanwhile. */
async function readPieces(
  handle: FileHandle,
  most: number,
  batcher: PieceBatcher,
): Promise<Pick<WorkFile, "pieces" | "size">> {
  const pieces: string[] = [];
  let size = 0;
  while (size < most) {
    const room = Buffer.alloc(Math.min(PIECE_BYTES, most - size));
    const { bytesRead } = await handle.read(room, 0, room.length, size);
    if (!bytesRead) break;
    pieces.push(await batcher.add(room.subarray(0, bytesRead)));
    size += bytesRead;
  }
  return { pieces, size };
}

/** Undefined if code has just replaced it. */
async function readEntry(
  folder: string,
  [path, stats]: [string, Stats],
  batcher: PieceBatcher,
): Promise<SyncedFile | undefined> {
  if (stats.isDirectory())
    return { file: { path, pieces: null, size: 0, isExecutable: false, modifiedAt: 0 }, fingerprint: undefined };
  const fingerprint = Date.now() - stats.mtimeMs < SETTLING_MS ? undefined : fingerprintOf(stats);
  const handle = await openWorkFile(folder, path);
  if (!handle) return undefined;
  const content = await readPieces(handle, stats.size, batcher).finally(() => handle.close());
  const isExecutable = (stats.mode & 0o100) !== 0;
  return { file: { path, ...content, isExecutable, modifiedAt: Math.round(stats.mtimeMs) }, fingerprint };
}

/**
 * How the folder differs from what is stored. Where something cannot be stored, its earlier version stays.
 * `storePieces` is given all but the last batch of the new content.
 */
export async function readChanges(
  folder: string,
  before: ReadonlyMap<string, SyncedFile>,
  storePieces: (pieces: Pieces) => Promise<void>,
): Promise<FolderChanges> {
  const { found, skipped, covers } = await scanFolder(folder);
  const isRemoved = ({ path, pieces }: WorkFile): boolean =>
    found.has(path) ? found.get(path)?.isDirectory() !== (pieces === null) : covers(path);
  const stored = [...before.values()].map(({ file }) => file);
  const known = new Map([...before].filter(([, { file }]) => !isRemoved(file)));
  const quota = new StorageQuota([...known.values()].map(({ file }) => file));
  const batcher = new PieceBatcher(new Set(stored.flatMap(({ pieces }) => pieces ?? [])), storePieces);
  const written: WorkFile[] = [];

  for (const [path, stats] of found) {
    const earlier = known.get(path);
    if (earlier && (stats.isDirectory() || earlier.fingerprint === fingerprintOf(stats))) continue;
    const reason = quota.refusalOf({ path, size: stats.isDirectory() ? 0 : stats.size }, earlier?.file);
    if (reason) {
      skipped.push({ path, reason });
      continue;
    }
    const read = await readEntry(folder, [path, stats], batcher).catch((error: unknown) => {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      if (!isGone(error)) skipped.push(unreadable(path, error));
    });
    if (!read) continue;
    known.set(path, read);
    if (!sameJson(read.file, earlier?.file)) written.push(read.file);
  }
  const removed = stored.filter(isRemoved).map(({ path }) => path);
  return { changes: { written, removed, pieces: batcher.pieces }, known, skipped };
}
