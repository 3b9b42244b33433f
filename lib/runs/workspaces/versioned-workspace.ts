import type { Stats } from "node:fs";
import { existsSync } from "node:fs";
import pLimit from "p-limit";
import type { Database } from "@/db/database";
import { type FileVersion, listFingerprints, recordVersions } from "@/db/runs/file-versions";
import type { Lease } from "@/db/runs/leases";
import { MAX_ATTACHED_BYTES } from "@/lib/protocol/attachments";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { readWorkFile } from "@/lib/sandbox/work-files";
import type { Redactor } from "@/lib/security/redactor";
import type { Resource, Workspace } from "@/lib/tools/adapter";
import { report } from "../background";
import { MOST_PATH_BYTES } from "./limits";
import { scanFolder } from "./scan";
import { type CopyFiles, emptyFolder, fillTrialFolder } from "./trial-folder";

/** The most content that is kept of the changes of one call. */
const MOST_BYTES = 5 * MAX_ATTACHED_BYTES;
const BATCH = { bytes: 1024 * 1024, versions: 200 };

/** It is the same for a worker's copy of the file. */
function versionOf(path: string, stats: Stats): FileVersion & { fingerprint: string } {
  if (stats.isDirectory()) return { path, kind: "folder", fingerprint: "folder" };
  const kind = stats.mode & 0o100 ? "executable" : "file";
  return { path, kind, fingerprint: `${kind} ${stats.size} ${Math.round(stats.mtimeMs)}` };
}

/** Records what a run's calls change in the work folder, so that a fork can go back to it. */
class VersionedWorkspace implements RunWorkspace {
  private readonly inTurn = pLimit(1);
  private known: Map<string, string> | undefined;
  /** Undefined until a call has been able to reach the folder. */
  private redactor: Redactor | undefined;
  private preparing: Promise<void> | undefined;
  private isTrial = false;

  constructor(
    private readonly database: Database,
    private readonly lease: Lease,
    private readonly inner: RunWorkspace,
    private readonly copyFiles: CopyFiles,
  ) {}

  get workFolder(): string {
    return this.inner.workFolder;
  }

  view(...parts: Parameters<RunWorkspace["view"]>): Workspace {
    const view = this.inner.view(...parts);
    let recording: Promise<void> | undefined;
    // What has been attached since the last call is recorded before this one can change it.
    const afterRecording = async <Value>(value: Value): Promise<Value> => {
      await this.prepare();
      this.redactor = parts[3];
      recording ??= this.record();
      await recording;
      return value;
    };
    return {
      ...view,
      folder: () => view.folder().then(afterRecording),
      keep: <Kept extends Resource>(key: string, open: () => Promise<Kept>) =>
        view.keep(key, open).then(afterRecording),
    };
  }

  async storeFiles(): Promise<void> {
    await this.preparing?.catch(() => undefined);
    if (!this.isTrial) await this.inner.storeFiles?.();
    await this.record();
  }

  closeResources(): Promise<void> {
    return this.inner.closeResources();
  }

  /** A call that was cut off may have written too. */
  async finish(): Promise<void> {
    await this.preparing?.catch(() => undefined);
    await this.record().catch(report);
    if (this.isTrial && existsSync(this.workFolder)) await emptyFolder(this.workFolder);
  }

  /** Fills a trial fork's folder, once there is one. What it then holds is not recorded again. */
  private async prepare(): Promise<void> {
    const { database, lease, workFolder: folder, copyFiles } = this;
    if (!existsSync(folder)) return;
    this.preparing ??= (async () => {
      this.isTrial = await fillTrialFolder(database, { sessionId: lease.sessionId, folder, copyFiles });
      if (!this.isTrial) return;
      const { found } = await scanFolder(folder);
      this.known = new Map([...found].map(([path, stats]) => [path, versionOf(path, stats).fingerprint]));
    })();
    await this.preparing;
  }

  private async record(): Promise<void> {
    const { redactor } = this;
    if (!redactor || !existsSync(this.workFolder)) return;
    await this.prepare();
    await this.inTurn(() => this.recordChanges(redactor));
  }

  private async recordChanges(redactor: Redactor): Promise<void> {
    const known = this.known ?? (await listFingerprints(this.database, this.lease.sessionId));
    const areFirst = !this.known && !known.size;
    this.known = known;
    let [versions, bytes]: [FileVersion[], number] = [[], 0];
    const store = async (): Promise<void> => {
      await recordVersions(this.database, this.lease, { versions, areFirst });
      for (const { path, fingerprint } of versions) {
        if (fingerprint) known.set(path, fingerprint);
        else known.delete(path);
      }
      [versions, bytes] = [[], 0];
    };
    for await (const version of this.changesSince(known)) {
      bytes += version.bytes?.length ?? 0;
      versions.push({ ...version, bytes: version.bytes && redactor.bytes(version.bytes) });
      if (bytes >= BATCH.bytes || versions.length === BATCH.versions) await store();
    }
    if (versions.length) await store();
  }

  private async *changesSince(known: Map<string, string>): AsyncGenerator<FileVersion> {
    const { found, covers } = await scanFolder(this.workFolder);
    for (const path of [...known.keys()])
      if (!found.has(path) && covers(path)) yield { path, kind: "removed", fingerprint: null };
    let room = MOST_BYTES;
    for (const [path, stats] of found) {
      const version = versionOf(path, stats);
      if (known.get(path) === version.fingerprint || Buffer.byteLength(path) > MOST_PATH_BYTES) continue;
      const bytes = await readWorkFile(this.workFolder, path, Math.min(room, MAX_ATTACHED_BYTES));
      room -= bytes?.length ?? 0;
      yield { ...version, bytes };
    }
  }
}

export async function withVersions<Value>(
  {
    database,
    lease,
    workspace,
    copyFiles,
  }: { database: Database; lease: Lease; workspace: RunWorkspace; copyFiles: CopyFiles },
  work: (workspace: RunWorkspace) => Promise<Value>,
): Promise<Value> {
  const versioned = new VersionedWorkspace(database, lease, workspace, copyFiles);
  try {
    return await work(versioned);
  } finally {
    await versioned.finish().catch(report);
  }
}
