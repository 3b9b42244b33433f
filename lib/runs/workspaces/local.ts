import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Database } from "@/db/database";
import type { Claim } from "@/db/runs/leases";
import { withScratch } from "@/lib/files/scratch";
import { explainNoRoom, placeIfFree } from "@/lib/files/write-whole";
import { invalidateResourcesIn, resourcesHeldBy } from "@/lib/runtime/opened-resources";
import { type RunWorkspace, SessionWorkspace } from "@/lib/runtime/workspace";
import { readWorkFile } from "@/lib/sandbox/work-files";
import { copyFolder } from "./copy-folder";
import { MOST_FILE_BYTES, type NewFile, type Workspaces } from "./index";
import { WorkspacePool } from "./workspace-pool";

export function sessionHome(appdir: string, sessionId: string): string {
  return join(appdir, "sessions", sessionId);
}

function currentResourcesOf({ home, id }: SessionWorkspace): Promise<string[]> {
  return resourcesHeldBy(home, id);
}

async function place(draft: string, folder: string, { nameFor, bytes }: NewFile): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const name = nameFor(attempt);
    if (await placeIfFree(draft, join(folder, name))) return name;
    if ((await readWorkFile(folder, name, bytes.length))?.equals(bytes)) return name;
  }
}

/** Each session's files are in the data folder, and nowhere else. */
export class LocalWorkspaces implements Omit<Workspaces, "fork"> {
  private readonly pool = new WorkspacePool((sessionId) => this.create(sessionId));

  constructor(protected readonly appdir: string) {}

  use<Value>(sessionId: string, work: (workspace: SessionWorkspace) => Promise<Value>): Promise<Value> {
    return this.pool.use(sessionId, work);
  }

  forRun<Value>({ lease }: Claim, _: Database, work: (workspace: RunWorkspace) => Promise<Value>): Promise<Value> {
    return this.use(lease.sessionId, async (workspace) => {
      // Another process on this folder may have reset the session, or have started its own Python for it.
      if (workspace.holdsState) await workspace.closeStale(await currentResourcesOf(workspace));
      return work(workspace);
    });
  }

  async addFiles(sessionId: string, files: NewFile[]): Promise<string[]> {
    const folder = await this.folderOf(sessionId);
    return withScratch(this.appdir, async (drafts) => {
      const draftOf = (index: number): string => join(drafts, String(index));
      for (const [index, { bytes }] of files.entries()) await writeFile(draftOf(index), bytes, { flush: true });
      const names: string[] = [];
      for (const [index, file] of files.entries()) names.push(await place(draftOf(index), folder, file));
      return names;
    }).catch(explainNoRoom("the message's files", this.appdir));
  }

  async readFile(sessionId: string, path: string): Promise<Uint8Array | undefined> {
    return readWorkFile(this.create(sessionId).workFolder, path, MOST_FILE_BYTES);
  }

  async closeResources(sessionId: string): Promise<void> {
    await invalidateResourcesIn(sessionHome(this.appdir, sessionId));
    await this.use(sessionId, (workspace) => workspace.closeResources());
  }

  closeStaleResources(): Promise<void> {
    return this.pool.closeStale(currentResourcesOf);
  }

  copyHome(originalId: string, forkId: string): Promise<void> {
    return copyFolder(sessionHome(this.appdir, originalId), sessionHome(this.appdir, forkId));
  }

  remove(sessionId: string): Promise<void> {
    return (this.pool.take(sessionId) ?? this.create(sessionId)).remove();
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  protected create(sessionId: string): SessionWorkspace {
    return new SessionWorkspace({ appdir: this.appdir, home: sessionHome(this.appdir, sessionId) });
  }

  private async folderOf(sessionId: string): Promise<string> {
    const { workFolder } = this.create(sessionId);
    await mkdir(workFolder, { recursive: true, mode: 0o700 });
    return workFolder;
  }
}
