import { dirname, posix } from "node:path";
import type { Database, Work } from "@/db/database";
import { type ForkPoint, recordAttachment } from "@/db/runs/file-versions";
import type { Claim } from "@/db/runs/leases";
import { invalidateResources, listResourcesOpenedBy } from "@/db/runs/opened-resources";
import {
  type Addition,
  addFiles,
  copyFilesAt,
  copyOpenedResources,
  findContent,
  listDeletedSessions,
  splitContent,
  type WorkFile,
} from "@/db/runs/work-files";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { withScratch } from "@/lib/files/scratch";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { repeat, report } from "../../background";
import type { NewFile, NewFork, Workspaces } from "../index";
import { StorageQuota } from "../limits";
import { readSessionFile } from "../trial-folder";
import { withVersions } from "../versioned-workspace";
import { WorkspacePool } from "../workspace-pool";
import { CachedWorkspace } from "./cached-workspace";
import { isAbandoned, listCaches, removeCache, touch } from "./caches";
import { FolderSync } from "./folder-sync";
import { LeasedWorkspace } from "./leased-workspace";

const SWEEP_MS = 3000;

function additionOf({ nameFor, bytes }: NewFile): Addition {
  const parts = splitContent(bytes);
  const content = { pieces: parts.map(([hash]) => hash), size: bytes.length };
  function choose(present: WorkFile[]): WorkFile {
    for (let attempt = 1; ; attempt++) {
      const path = nameFor(attempt);
      const taken = present.find((file) => file.path === path);
      if (taken && sameJson(taken.pieces, content.pieces)) return taken;
      if (taken) continue;
      const refusal = new StorageQuota(present).refusalOf({ path, size: bytes.length });
      if (!refusal) return { path, ...content, isExecutable: false, modifiedAt: Date.now() };
      throw new TeamwrightError("too_large", `${path} does not fit, since ${refusal}; start a new session.`);
    }
  }
  return { pieces: new Map(parts), choose };
}

/** Each session's files are in the database. A worker keeps a copy until the session has been idle for a while. */
export class SharedWorkspaces implements Workspaces {
  private readonly pool = new WorkspacePool((sessionId) => this.create(sessionId));
  private stopSweeping: (() => Promise<void>) | undefined;

  constructor(
    private readonly database: Database,
    private readonly appdir: string,
  ) {}

  /** From now on, what deleted sessions and dead processes have left on this machine is removed. */
  startSweeping(): void {
    this.stopSweeping = repeat(SWEEP_MS, () => this.sweep());
  }

  async forRun<Value>(
    claim: Claim,
    database: Database,
    work: (workspace: RunWorkspace) => Promise<Value>,
  ): Promise<Value> {
    const { lease, startSnapshot } = claim;
    // A run that is stopped before its turn must leave the workspace to the run that has it.
    if (startSnapshot === undefined) return work(this.create(lease.sessionId));
    // Whoever else is still using it has lost their lease, and what they write must not be stored under this one.
    if (this.pool.isInUse(lease.sessionId)) await this.pool.take(lease.sessionId)?.end();
    return this.pool.use(lease.sessionId, async (cached) => {
      const workspace = new LeasedWorkspace(database, lease, cached);
      try {
        return await withVersions({ database, lease, workspace, copyFiles: (id, to) => this.copyFiles(id, to) }, work);
      } finally {
        // A call that was cut off may have written too. What cannot be stored must not stay for a later run.
        await workspace.storeFiles().catch((error: unknown) => {
          report(error);
          return cached.end();
        });
      }
    });
  }

  async addFiles(sessionId: string, files: NewFile[]): Promise<string[]> {
    const paths = await addFiles(this.database, sessionId, files.map(additionOf));
    for (const path of paths) await recordAttachment(this.database, sessionId, path);
    return paths;
  }

  readFile(sessionId: string, path: string): Promise<Uint8Array | undefined> {
    return readSessionFile(this.database, { sessionId, path }, (ownerId) =>
      findContent(this.database, ownerId, posix.join(".", path)),
    );
  }

  closeResources(sessionId: string): Promise<void> {
    return invalidateResources(this.database, sessionId);
  }

  closeStaleResources(): Promise<void> {
    return this.pool.closeStale(({ sessionId, id }) => listResourcesOpenedBy(this.database, sessionId, id));
  }

  fork(point: ForkPoint, { id, isTrial }: NewFork, insert: (addFiles: Work<void>) => Promise<string>): Promise<string> {
    return insert((transaction) => (isTrial ? copyOpenedResources : copyFilesAt)(transaction, point, id));
  }

  /** Other machines find out when they sweep. */
  async remove(sessionId: string): Promise<void> {
    await this.pool.take(sessionId)?.end();
    for (const cache of await listCaches(this.appdir)) if (cache.sessionId === sessionId) await removeCache(cache);
  }

  async close(): Promise<void> {
    await this.stopSweeping?.();
    await this.pool.close();
  }

  private create(sessionId: string): CachedWorkspace {
    return new CachedWorkspace(this.appdir, sessionId);
  }

  private copyFiles(sessionId: string, folder: string): Promise<void> {
    return withScratch(dirname(folder), (aside) =>
      new FolderSync(sessionId, { folder, aside }).restore(this.database, new AbortController().signal),
    );
  }

  private async sweep(): Promise<void> {
    const own = this.pool.workspaces.filter(({ isEmpty }) => !isEmpty);
    await Promise.all(own.filter(({ hasFolder }) => hasFolder).map(touch));
    const caches = await listCaches(this.appdir);
    for (const cache of caches) if (await isAbandoned(cache)) await removeCache(cache);
    const ids = [...new Set([...own, ...caches].map(({ sessionId }) => sessionId))];
    for (const id of ids.length ? await listDeletedSessions(this.database, ids) : []) await this.remove(id);
  }
}
