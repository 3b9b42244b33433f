import { rm } from "node:fs/promises";
import pTimeout from "p-timeout";
import type { Database } from "@/db/database";
import { deleteRemoval, listDueRemovals, type Removal } from "@/db/deletion/removals";
import { deleteSomeHidden, listDueSessions } from "@/db/deletion/sessions";
import { findSession } from "@/db/sessions/sessions";
import { deleteUploadIfUnused } from "@/db/tools/uploads";
import { repeat, report } from "@/lib/runs/background";
import type { Workspaces } from "@/lib/runs/workspaces";
import { uploadPath } from "@/lib/tools/sql/locate-file";

const SWEEP_MS = 1000;
/** A removal stays this long for the other processes, and is then made once more, for what was still being written. */
const KEPT_MS = 60_000;

/** Removes what deletions leave behind, whichever process made them, and even if it was killed since. */
export class RemovalService {
  private readonly stopSweeping = repeat(SWEEP_MS, () => this.sweep());
  private made = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly workspaces: Workspaces,
    private readonly appdir: string,
  ) {}

  private async sweep(): Promise<void> {
    const made = new Set<string>();
    for (const removal of await listDueRemovals(this.database)) {
      const [key, isLast] = [JSON.stringify(removal), Date.now() > removal.dueAt + KEPT_MS];
      try {
        if (isLast || !this.made.has(key)) await this.remove(removal);
        if (isLast) await deleteRemoval(this.database, removal);
        made.add(key);
      } catch (error) {
        report(error);
      }
    }
    this.made = made;
    await this.workspaces.closeStaleResources();
    await this.deleteHiddenSessions();
  }

  /** Goes on with deletions and removes copies that were cut short, for a part of the time between two sweeps. */
  private async deleteHiddenSessions(): Promise<void> {
    const until = performance.now() + SWEEP_MS / 4;
    for (const id of await listDueSessions(this.database)) {
      await this.workspaces.remove(id).catch(report);
      while (performance.now() < until && (await deleteSomeHidden(this.database, id)));
    }
  }

  /** What has just been deleted does not wait for the next start, unless the database is slow to answer. */
  async close(): Promise<void> {
    const last = this.stopSweeping().then(() => this.sweep());
    await pTimeout(last.catch(report), { milliseconds: SWEEP_MS, message: false });
  }

  private async remove({ kind, id }: Removal): Promise<void> {
    if (kind === "session") {
      if (!(await findSession(this.database, id))) await this.workspaces.remove(id);
    } else if (await deleteUploadIfUnused(this.database, id)) await rm(uploadPath(this.appdir, id), { force: true });
  }
}
