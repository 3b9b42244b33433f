import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import { insertRemoval } from "@/db/deletion/removals";
import { type ForkPoint, recordAttachment } from "@/db/runs/file-versions";
import type { Claim } from "@/db/runs/leases";
import { listDeletedSessions } from "@/db/runs/work-files";
import { TeamwrightError } from "@/lib/base/errors";
import { explainNoRoom } from "@/lib/files/write-whole";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { report } from "../background";
import type { NewFile, Workspaces } from "./index";
import { LocalWorkspaces, sessionHome } from "./local";
import { rewindFolder } from "./rewind-folder";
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
        withVersions({ database, lease: claim.lease, workspace }, work),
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

  /** The files come first, because any worker may take the run as soon as it is stored. */
  async fork(point: ForkPoint, forkId: string, insert: () => Promise<string>): Promise<string> {
    try {
      if (existsSync(sessionHome(this.appdir, point.sessionId))) {
        await insertRemoval(this.database, { kind: "session", id: forkId, dueAt: Date.now() + FORK_MS });
        await this.copyHome(point.sessionId, forkId)
          .then(() => rewindFolder(this.database, point, this.create(forkId).workFolder))
          .catch(explainNoRoom("the fork's files", this.appdir));
      }
      return await insert();
    } catch (error) {
      await this.remove(forkId);
      throw error;
    }
  }

  private async removeIfDeleted(sessionId: string): Promise<boolean> {
    const isDeleted = (await listDeletedSessions(this.database, [sessionId])).length > 0;
    if (isDeleted) await this.remove(sessionId).catch(report);
    return isDeleted;
  }
}
