import type { Database } from "@/db/database";
import type { Lease } from "@/db/runs/leases";
import { deleteMark, holdMark, listHeldMarks } from "@/db/runs/resource-marks";
import type { Marks } from "@/lib/runtime/resource-marks";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import type { Resource, Workspace } from "@/lib/tools/adapter";
import type { CachedWorkspace } from "./cached-workspace";
import { listLosses } from "./scan";

/** A cached workspace in the hands of one run, which stores what changes in it under its lease. */
export class LeasedWorkspace implements RunWorkspace {
  private closingStale: Promise<void> | undefined;
  /** That of the last call that could reach the folder. Before the first there is nothing to store. */
  private onLoss: ((text: string) => void) | undefined;

  constructor(
    private readonly database: Database,
    private readonly lease: Lease,
    private readonly cached: CachedWorkspace,
  ) {}

  view(signal: AbortSignal, onRestart: () => void, onLoss: (text: string) => void): Workspace {
    const { cached } = this;
    const view = cached.viewWith(this.marks(), signal, onRestart);
    let restoring: Promise<void> | undefined;
    const restore = (): Promise<void> => {
      restoring ??= this.closeStale().then(async () => {
        await cached.mirror.restore(this.database, signal);
        this.onLoss = onLoss;
      });
      return restoring;
    };
    return {
      ...view,
      async folder() {
        signal.throwIfAborted();
        cached.hasFolder = true;
        await restore();
        return view.folder();
      },
      keep: async <Kept extends Resource>(key: string, open: () => Promise<Kept>) => {
        // A process that is open already works in the folder without asking for it again.
        await (cached.hasFolder ? restore() : this.closeStale());
        return view.keep(key, open);
      },
    };
  }

  async storeFiles(): Promise<void> {
    if (!this.onLoss) return;
    const losses = await this.cached.mirror.store(this.database, this.lease);
    if (losses.length) this.onLoss(`Not kept for later runs or for download: ${listLosses(losses)}.`);
  }

  closeResources(): Promise<void> {
    return this.cached.closeResources();
  }

  /** Since this process last had the session, another may have gone on with a Python of its own. */
  private closeStale(): Promise<void> {
    const { database, cached } = this;
    this.closingStale ??= cached.holdsState
      ? listHeldMarks(database, cached.sessionId, cached.id).then((marks) => cached.closeStale(marks))
      : Promise.resolve();
    return this.closingStale;
  }

  private marks(): Marks {
    const { database, lease, cached } = this;
    return {
      add: (mark) => holdMark(database, lease, { mark, holder: cached.id }),
      remove: (mark) => deleteMark(database, lease, mark),
    };
  }
}
