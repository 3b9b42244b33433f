import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import type { Claim } from "@/db/runs/leases";
import { listDeletedSessions } from "@/db/runs/work-files";
import { insertRemoval } from "@/db/sessions/removals";
import { TeamwrightError } from "@/lib/base/errors";
import type { SessionWorkspace } from "@/lib/runtime/workspace";
import { report } from "../background";
import type { NewFile } from "./index";
import { LocalWorkspaces, sessionHome } from "./local";

/** A fork that has not been stored after this long never will be. */
const FORK_MS = 60 * 60_000;

/** Local workspaces that leave no folder for a session which is deleted while something writes to it. */
export class StoredLocalWorkspaces extends LocalWorkspaces {
  constructor(
    appdir: string,
    private readonly database: Database,
  ) {
    super(appdir);
  }

  override async forRun<Value>(
    claim: Claim,
    database: Database,
    work: (workspace: SessionWorkspace) => Promise<Value>,
  ): Promise<Value> {
    const { sessionId } = claim.lease;
    try {
      return await super.forRun(claim, database, work);
    } finally {
      if (existsSync(sessionHome(this.appdir, sessionId))) await this.removeIfDeleted(sessionId).catch(report);
    }
  }

  override async addFile(sessionId: string, file: NewFile): Promise<string> {
    const [added] = await Promise.allSettled([super.addFile(sessionId, file)]);
    if (await this.removeIfDeleted(sessionId))
      throw new TeamwrightError(
        "not_found",
        "The session has just been deleted, so nothing was saved; start a new one.",
      );
    if (added.status === "rejected") throw added.reason;
    return added.value;
  }

  override async prepareFork(originalId: string, forkId: string): Promise<void> {
    if (!existsSync(sessionHome(this.appdir, originalId))) return;
    await insertRemoval(this.database, { kind: "session", id: forkId, dueAt: Date.now() + FORK_MS });
    await super.prepareFork(originalId, forkId);
  }

  private async removeIfDeleted(sessionId: string): Promise<boolean> {
    const isDeleted = (await listDeletedSessions(this.database, [sessionId])).length > 0;
    if (isDeleted) await this.remove(sessionId).catch(report);
    return isDeleted;
  }
}
