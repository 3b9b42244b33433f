import { existsSync } from "node:fs";
import { lstat, mkdir, realpath, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import { type Database, newId } from "@/db/database";
import { type Lease, LeaseLostError } from "@/db/runs/leases";
import { addPieces, changeFiles, findPieces, listFiles, type WorkFile } from "@/db/runs/work-files";
import { inBatches } from "@/db/statements";
import { sameJson } from "@/lib/base/json";
import { placeFile, placeFolder, removePath, type Site } from "./placing";
import { type Known, lookOf, readChanges } from "./read-changes";
import type { Loss } from "./scan";

const PIECES_AT_ONCE = 4;

/** Keeps a folder that starts empty in step with a session's stored files. */
export class Mirror {
  private known = new Map<string, Known>();
  private reported = new Set<string>();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly sessionId: string,
    private readonly site: Site,
  ) {}

  /** Brings in what has been stored from elsewhere. What has changed only here is left for `store`. */
  restore(database: Database, signal: AbortSignal): Promise<void> {
    return this.inTurn(async () => {
      const files = await listFiles(database, this.sessionId);
      if (!existsSync(this.site.folder)) this.known.clear();
      for (const path of [this.site.folder, this.site.aside]) await mkdir(path, { recursive: true, mode: 0o700 });
      const site = { ...this.site, folder: await realpath(this.site.folder) };
      const paths = new Set(files.map(({ path }) => path));
      for (const path of [...this.known.keys()].filter((one) => !paths.has(one)).sort((a, b) => b.length - a.length)) {
        await removePath(site, path);
        this.known.delete(path);
      }
      for (const file of files) {
        if (sameJson(file, this.known.get(file.path)?.file)) continue;
        signal.throwIfAborted();
        this.known.set(file.path, { file, look: await this.fetch(database, site, file) });
      }
    });
  }

  /** Stores what has changed here, and returns what could not be stored and has not been reported yet. */
  store(database: Database, lease: Lease): Promise<Loss[]> {
    return this.inTurn(async () => {
      const { changes, known, losses } = await readChanges(this.site.folder, this.known, (pieces) =>
        addPieces(database, lease, pieces),
      );
      await changeFiles(database, lease, changes);
      const news = losses.filter(({ path }) => !this.reported.has(path));
      [this.known, this.reported] = [known, new Set(losses.map(({ path }) => path))];
      return news;
    });
  }

  /** Returns how the file looks. */
  private async fetch(database: Database, site: Site, file: WorkFile): Promise<string | undefined> {
    if (!file.pieces) return placeFolder(site, file.path).then(() => undefined);
    const partial = join(site.aside, newId());
    try {
      await writeFile(partial, this.contentOf(database, file.pieces), { mode: file.isExecutable ? 0o755 : 0o644 });
      await utimes(partial, new Date(), new Date(file.modifiedAt));
      const { ino, size, mtimeMs } = await lstat(partial);
      await placeFile(site, file.path, partial);
      const placed = await lstat(join(site.folder, file.path));
      return lookOf(Object.assign(placed, { ino, size, mtimeMs }));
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
