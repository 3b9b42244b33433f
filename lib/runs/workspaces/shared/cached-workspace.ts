import { rm } from "node:fs/promises";
import { join } from "node:path";
import { newId } from "@/db/database";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import { report } from "../../background";
import { cacheHome } from "./caches";
import { FolderSync } from "./folder-sync";

/** A workspace whose folder is a copy of the stored files. It deletes that folder when it ends. */
export class CachedWorkspace extends SessionWorkspace {
  readonly sync: FolderSync;
  /** Whether a call has asked for the folder. Until then no file is looked for, here or in the database. */
  hasFolder = false;

  constructor(
    appdir: string,
    readonly sessionId: string,
  ) {
    const id = newId();
    const home = cacheHome(appdir, sessionId, id);
    super({ appdir, home }, id);
    this.sync = new FolderSync(sessionId, { folder: this.workFolder, aside: join(home, "aside") });
  }

  override get isEmpty(): boolean {
    return super.isEmpty && !this.hasFolder;
  }

  override async end(): Promise<void> {
    const { hasFolder } = this;
    this.hasFolder = false;
    await super.end();
    if (hasFolder) await rm(this.home, { recursive: true, force: true, maxRetries: 3 }).catch(report);
  }
}
