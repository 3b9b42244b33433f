import { existsSync } from "node:fs";
import { lstat, mkdir, realpath, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import { type Database, newId } from "@/db/database";
import { type Lease, LeaseLostError } from "@/db/runs/leases";
import { addPieces, changeFiles, findPieces, listFiles, type WorkFile } from "@/db/runs/work-files";
import { inBatches } from "@/db/statements";
import { sameJson } from "@/lib/base/json";
import { placeFile, placeFolder, removePath, type SyncFolders } from "../safe-writes";
import type { SkippedFile } from "../scan";
import { fingerprintOf, readChanges, type SyncedFile } from "./read-changes";

const PIECES_AT_ONCE = 4;

/** Keeps a folder that starts empty in step with a session's stored files. */
export class FolderSync {
  private known = new Map<string, SyncedFile>();
  private reported = new Set<string>();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly sessionId: string,
    private readonly folders: SyncFolders,
  ) {}

  /** Brings in what has been stored from elsewhere. What has changed only here is left for `store`. */
  restore(database: Database, signal: AbortSignal): Promise<void> {
    return this.inTurn(async () => {
      const files = await listFiles(database, this.sessionId);
      if (!existsSync(this.folders.folder)) this.known.clear();
      for (const path of [this.folders.folder, this.folders.aside]) await mkdir(path, { recursive: true, mode: 0o700 });
      const folders = { ...this.folders, folder: await realpath(this.folders.folder) };
      const paths = new Set(files.map(({ path }) => path));
      for (const path of [...this.known.keys()].filter((one) => !paths.has(one)).sort((a, b) => b.length - a.length)) {
        await removePath(folders, path);
        this.known.delete(path);
      }
      for (const file of files) {
        if (sameJson(file, this.known.get(file.path)?.file)) continue;
        signal.throwIfAborted();
        this.known.set(file.path, { file, fingerprint: await this.fetch(database, folders, file) });
      }
    });
  }

  /** Stores what has changed here, and returns what could not be stored and has not been reported yet. */
  store(database: Database, lease: Lease): Promise<SkippedFile[]> {
    return this.inTurn(async () => {
      const { changes, known, skipped } = await readChanges(this.folders.folder, this.known, (pieces) =>
        addPieces(database, lease, pieces),
      );
      await changeFiles(database, lease, changes);
      const unreported = skipped.filter(({ path }) => !this.reported.has(path));
      [this.known, this.reported] = [known, new Set(skipped.map(({ path }) => path))];
      return unreported;
    });
  }

  /** Returns the written file's fingerprint. */
  private async fetch(database: Database, folders: SyncFolders, file: WorkFile): Promise<string | undefined> {
    if (!file.pieces) return placeFolder(folders, file.path).then(() => undefined);
    const partial = join(folders.aside, newId());
    try {
      await writeFile(partial, this.contentOf(database, file.pieces), { mode: file.isExecutable ? 0o755 : 0o644 });
      await utimes(partial, new Date(), new Date(file.modifiedAt));
      const { ino, size, mtimeMs } = await lstat(partial);
      await placeFile(folders, file.path, partial);
      const placed = await lstat(join(folders.folder, file.path));
      return fingerprintOf(Object.assign(placed, { ino, size, mtimeMs }));
    } catch (error) {
      await rm(partial, { force: true });
      throw error;
    }
  }

  private async *contentOf(database: Database, hashes: string[]): AsyncGenerator<Buffer> {
    for (const batch of inBatches(hashes, PIECES_AT_ONCE)) {
      const pieces = await findPieces(database, this.sessionId, batch);
      for (const hash of batch) {
        const piece = pieces.get(hash);
        // Only the holder of the lease removes pieces.
        if (!piece) throw new LeaseLostError();
        yield piece;
      }
    }
  }
}
