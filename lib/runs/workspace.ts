import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { TeamwrightError } from "@/lib/config/errors";
import type { Resource, Workspace } from "@/lib/tools/adapter";

interface Place {
  appdir: string;
  /** Holds the work folder and, out of the reach of code, our own notes on it. */
  home: string;
}

/** A resource that never opened has nothing to close, and one that fails to close must not hold up the others. */
async function closeAll(resources: (Promise<Resource> | undefined)[]): Promise<void> {
  await Promise.allSettled(resources.map(async (resource) => (await resource)?.close()));
}

/** The folder and the live processes of one session. */
export class SessionWorkspace {
  readonly workFolder: string;
  private readonly resources = new Map<string, Promise<Resource>>();
  private readonly statefulKeys = new Set<string>();
  private isEnded = false;

  constructor(private readonly place: Place) {
    this.workFolder = join(place.home, "work");
  }

  get isEmpty(): boolean {
    return this.resources.size === 0;
  }

  /** Whether something is open that a user would miss. */
  get holdsState(): boolean {
    return [...this.resources.keys()].some((key) => this.statefulKeys.has(key));
  }

  /** What one call sees. `onRestart` is called when it opens a resource that the session had before and has lost. */
  view(signal: AbortSignal, onRestart: () => void): Workspace {
    return {
      appdir: this.place.appdir,
      folder: async () => {
        this.assertOpen();
        await mkdir(this.workFolder, { recursive: true, mode: 0o700 });
        return this.workFolder;
      },
      keep: async <Kept extends Resource>(key: string, open: () => Promise<Kept>) => {
        // A call that outlives its stop must not start what nothing would close.
        signal.throwIfAborted();
        this.assertOpen();
        return (await (this.resources.get(key) ?? this.open(key, open, onRestart))) as Kept;
      },
      drop: async (key) => {
        const resource = this.resources.get(key);
        this.resources.delete(key);
        await Promise.all([closeAll([resource]), signal.aborted || rm(this.markOf(key), { force: true })]);
      },
    };
  }

  /** The next call opens what it needs afresh. */
  async closeResources(): Promise<void> {
    const resources = [...this.resources.values()];
    this.resources.clear();
    await closeAll(resources);
  }

  /** Closes everything for good. The work folder stays. */
  end(): Promise<void> {
    this.isEnded = true;
    return this.closeResources();
  }

  async remove(): Promise<void> {
    await this.end();
    await rm(this.place.home, { recursive: true, force: true, maxRetries: 3 });
  }

  private open(key: string, open: () => Promise<Resource>, onRestart: () => void): Promise<Resource> {
    const opening = open().then(async (resource) => {
      if (resource.isStateless) return resource;
      this.statefulKeys.add(key);
      try {
        if (await this.mark(key)) onRestart();
        return resource;
      } catch (error) {
        await resource.close();
        throw error;
      }
    });
    this.resources.set(key, opening);
    opening.catch(() => this.resources.get(key) === opening && this.resources.delete(key));
    return opening;
  }

  /** Notes on disk, where it outlives a crash, that the session has had this resource. True if it was noted before. */
  private async mark(key: string): Promise<boolean> {
    const file = this.markOf(key);
    if (existsSync(file)) return true;
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(file, "");
    return false;
  }

  private markOf(key: string): string {
    return join(this.place.home, "opened", createHash("sha256").update(key).digest("hex").slice(0, 32));
  }

  private assertOpen(): void {
    if (this.isEnded) throw new TeamwrightError("unavailable", "The session has been closed; start another run.");
  }
}
