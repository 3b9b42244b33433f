import { randomBytes } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";
import type { Redactor } from "@/lib/security/redactor";
import type { Resource, Workspace } from "@/lib/tools/adapter";
import { type OpenedResources, openedResourcesIn, resourceHashOf } from "./opened-resources";

interface WorkspacePaths {
  appdir: string;
  /** Holds the work folder and, out of the reach of code, the record of opened resources. */
  home: string;
}

/** What a run has of its session's workspace. */
export interface RunWorkspace {
  /** It may not exist yet. */
  readonly workFolder: string;
  /**
   * What one call sees. `onRestart` is called when it opens a resource that the session had before and has lost, and
   * `onSkippedFiles` with a sentence on files that could not be kept. `redactor` masks the versions that are stored.
   */
  view(
    signal: AbortSignal,
    onRestart: () => void,
    onSkippedFiles: (text: string) => void,
    redactor?: Redactor,
  ): Workspace;
  /** Stores what calls have written: its versions, and the files themselves where the folder is only a cache. */
  storeFiles?(): Promise<void>;
  /** The next call opens what it needs afresh. */
  closeResources(): Promise<void>;
}

/** A resource that never opened has nothing to close, and one that fails to close must not hold up the others. */
async function closeAll(resources: (Promise<Resource> | undefined)[]): Promise<void> {
  await Promise.allSettled(resources.map(async (resource) => (await resource)?.close()));
}

/** The folder and the live processes of one session. */
export class SessionWorkspace implements RunWorkspace {
  /** Tells it from the workspaces that other processes have for the same session. */
  readonly id: string;
  readonly home: string;
  readonly workFolder: string;
  private readonly resources = new Map<string, Promise<Resource>>();
  private readonly statefulKeys = new Set<string>();
  private isEnded = false;

  constructor(
    private readonly paths: WorkspacePaths,
    id = randomBytes(8).toString("hex"),
  ) {
    [this.id, this.home] = [id, paths.home];
    this.workFolder = join(paths.home, "work");
  }

  get isEmpty(): boolean {
    return this.resources.size === 0;
  }

  /** Whether something is open that a user would miss. */
  get holdsState(): boolean {
    return [...this.resources.keys()].some((key) => this.statefulKeys.has(key));
  }

  view(signal: AbortSignal, onRestart: () => void): Workspace {
    return this.viewWith(openedResourcesIn(this.home, this.id), signal, onRestart);
  }

  viewWith(opened: OpenedResources, signal: AbortSignal, onRestart: () => void): Workspace {
    const note = async (key: string): Promise<void> => {
      if (await opened.add(resourceHashOf(key))) onRestart();
    };
    const drop = async (key: string): Promise<void> => {
      const isRecorded = this.statefulKeys.has(key) && !signal.aborted;
      await Promise.all([this.close([key]), isRecorded && opened.remove(resourceHashOf(key))]);
    };
    return {
      appdir: this.paths.appdir,
      folder: async () => {
        this.assertOpen();
        await mkdir(this.workFolder, { recursive: true, mode: 0o700 });
        return this.workFolder;
      },
      keep: async <Kept extends Resource>(key: string, open: () => Promise<Kept>) => {
        // A call that outlives its stop must not start what nothing would close.
        signal.throwIfAborted();
        this.assertOpen();
        return (await (this.resources.get(key) ?? this.open(key, open, note))) as Kept;
      },
      drop,
      dropAll: async (prefix) => {
        const keys = [...this.resources.keys()].filter((key) => key.startsWith(prefix));
        await Promise.all(keys.map(drop));
        for (const key of keys) this.statefulKeys.delete(key);
      },
    };
  }

  closeResources(): Promise<void> {
    return this.close([...this.resources.keys()]);
  }

  /** Closes the resources with state, but for those that have one of these hashes. */
  closeStale(current: string[]): Promise<void> {
    return this.close([...this.statefulKeys].filter((key) => !current.includes(resourceHashOf(key))));
  }

  /** Closes everything for good. The work folder stays. */
  end(): Promise<void> {
    this.isEnded = true;
    return this.closeResources();
  }

  async remove(): Promise<void> {
    await this.end();
    await rm(this.paths.home, { recursive: true, force: true, maxRetries: 3 });
  }

  private open(key: string, open: () => Promise<Resource>, note: (key: string) => Promise<void>): Promise<Resource> {
    const opening = open().then(async (resource) => {
      if (resource.isStateless) return resource;
      this.statefulKeys.add(key);
      try {
        await note(key);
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

  private close(keys: string[]): Promise<void> {
    const resources = keys.map((key) => this.resources.get(key));
    for (const key of keys) this.resources.delete(key);
    return closeAll(resources);
  }

  private assertOpen(): void {
    if (this.isEnded) throw new TeamwrightError("unavailable", "The session has been closed; start another run.");
  }
}
