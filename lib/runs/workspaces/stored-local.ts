import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import { insertRemoval } from "@/db/deletion/removals";
import { type ForkPoint, recipeAt, recordAttachment } from "@/db/runs/file-versions";
import type { Claim } from "@/db/runs/leases";
import { listDeletedSessions } from "@/db/runs/work-files";
import { TeamwrightError } from "@/lib/base/errors";
import { explainNoRoom } from "@/lib/files/write-whole";
import { openedResourcesFolder } from "@/lib/runtime/opened-resources";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { report } from "../background";
import { copyFolder } from "./copy-folder";
import type { NewFile, NewFork, Workspaces } from "./index";
import { LocalWorkspaces, sessionHome } from "./local";
import { rewindFolder } from "./rewind-folder";
import { readSessionFile } from "./trial-folder";
import { withVersions } from "./versioned-workspace";

/** A fork that has not been stored after this long never will be. */
const FORK_MS = 60 * 60_000;

/** Local workspaces that leave no folder for a session which is deleted while something writes to it. */
export class StoredLocalWorkspaces extends LocalWorkspaces implements Workspaces {
  constructor(
    appdir: string,
    private readonly database: Database,
  ) {
    super(appdir);
  }

  override async forRun<Value>(
    claim: Claim,
    database: Database,
    work: (workspace: RunWorkspace) => Promise<Value>,
  ): Promise<Value> {
    const { sessionId } = claim.lease;
    try {
      return await super.forRun(claim, database, (workspace) =>
        withVersions({ database, lease: claim.lease, workspace, copyFiles: (id, to) => this.copyFiles(id, to) }, work),
      );
    } finally {
      if (existsSync(sessionHome(this.appdir, sessionId))) await this.removeIfDeleted(sessionId).catch(report);
    }
  }

  override async addFiles(sessionId: string, files: NewFile[]): Promise<string[]> {
    const [added] = await Promise.allSettled([super.addFiles(sessionId, files)]);
    if (await this.removeIfDeleted(sessionId))
      throw new TeamwrightError(
        "not_found",
        "The session has just been deleted, so nothing was saved; start a new one.",
      );
    if (added.status === "rejected") throw added.reason;
    for (const name of added.value) await recordAttachment(this.database, sessionId, name);
    return added.value;
  }

  override readFile(sessionId: string, path: string): Promise<Uint8Array | undefined> {
    return readSessionFile(this.database, { sessionId, path }, (ownerId) => super.readFile(ownerId, path));
  }

  /** The files come first, because any worker may take the run as soon as it is stored. */
  async fork(point: ForkPoint, { id: forkId, isTrial }: NewFork, insert: () => Promise<string>): Promise<string> {
    try {
      const { ownerId, versions } = await this.database.read((transaction) => recipeAt(transaction, point));
      if ([ownerId, point.sessionId].some((id) => existsSync(sessionHome(this.appdir, id)))) {
        await insertRemoval(this.database, { kind: "session", id: forkId, dueAt: Date.now() + FORK_MS });
        const copy = async (): Promise<void> => {
          const openedBy = (id: string): string => openedResourcesFolder(sessionHome(this.appdir, id));
          if (isTrial) return copyFolder(openedBy(point.sessionId), openedBy(forkId));
          await this.copyHome(ownerId, forkId);
          await rewindFolder(this.database, versions, this.create(forkId).workFolder);
        };
        await copy().catch(explainNoRoom("the fork's files", this.appdir));
      }
      return await insert();
    } catch (error) {
      await this.remove(forkId);
      throw error;
    }
  }

  private copyFiles(sessionId: string, folder: string): Promise<void> {
    return copyFolder(this.create(sessionId).workFolder, folder).catch(explainNoRoom("the fork's files", this.appdir));
  }

  private async removeIfDeleted(sessionId: string): Promise<boolean> {
    const isDeleted = (await listDeletedSessions(this.database, [sessionId])).length > 0;
    if (isDeleted) await this.remove(sessionId).catch(report);
    return isDeleted;
  }
}
