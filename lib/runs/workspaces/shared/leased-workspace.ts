import type { Database } from "@/db/database";
import type { Lease } from "@/db/runs/leases";
import { forgetOpenedResource, listResourcesOpenedBy, recordOpenedResource } from "@/db/runs/opened-resources";
import type { OpenedResources } from "@/lib/runtime/opened-resources";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import type { Resource, Workspace } from "@/lib/tools/adapter";
import { describeSkippedFiles } from "../scan";
import type { CachedWorkspace } from "./cached-workspace";

/** A cached workspace that one run is using. The run stores the changes under its lease. */
export class LeasedWorkspace implements RunWorkspace {
  private closingStale: Promise<void> | undefined;
  /** The callback of the last call that used the folder. Until one has, there is nothing to store. */
  private onSkippedFiles: ((text: string) => void) | undefined;

  constructor(
    private readonly database: Database,
    private readonly lease: Lease,
    private readonly cached: CachedWorkspace,
  ) {}

  get workFolder(): string {
    return this.cached.workFolder;
  }

  view(signal: AbortSignal, onRestart: () => void, onSkippedFiles: (text: string) => void): Workspace {
    const { cached } = this;
    const view = cached.viewWith(this.openedResources(), signal, onRestart);
    let restoring: Promise<void> | undefined;
    const restore = (): Promise<void> => {
      restoring ??= this.closeStale().then(async () => {
        await cached.sync.restore(this.database, signal);
        this.onSkippedFiles = onSkippedFiles;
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
    if (!this.onSkippedFiles) return;
    const skipped = await this.cached.sync.store(this.database, this.lease);
    if (skipped.length)
      this.onSkippedFiles(`Not kept for later runs or for download: ${describeSkippedFiles(skipped)}.`);
  }

  closeResources(): Promise<void> {
    return this.cached.closeResources();
  }

  /** Since this process last had the session, another may have started its own Python process for it. */
  private closeStale(): Promise<void> {
    const { database, cached } = this;
    this.closingStale ??= cached.holdsState
      ? listResourcesOpenedBy(database, cached.sessionId, cached.id).then((hashes) => cached.closeStale(hashes))
      : Promise.resolve();
    return this.closingStale;
  }

  private openedResources(): OpenedResources {
    const { database, lease, cached } = this;
    return {
      add: (hash) => recordOpenedResource(database, lease, { hash, holder: cached.id }),
      remove: (hash) => forgetOpenedResource(database, lease, hash),
    };
  }
}
