import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, truncate, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { ignoreMissing } from "@/lib/base/errors";

/** Records which stateful resources a session has opened, by the hash of their key. The record survives a crash. */
export interface OpenedResources {
  /** True if it was recorded before. */
  add(hash: string): Promise<boolean>;
  remove(hash: string): Promise<void>;
}

export function resourceHashOf(key: string): string {
  return createHash("sha256").update(key).digest("hex").slice(0, 32);
}

/** Holds a file for each resource, with the id of the workspace that opened it last. */
export function openedResourcesFolder(home: string): string {
  return join(home, "opened");
}

export function openedResourcesIn(home: string, holder: string): OpenedResources {
  const folder = openedResourcesFolder(home);
  return {
    async add(hash) {
      const wasRecorded = existsSync(join(folder, hash));
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(join(folder, hash), holder);
      return wasRecorded;
    },
    remove: (hash) => rm(join(folder, hash), { force: true }),
  };
}

async function recordsIn(home: string): Promise<string[]> {
  const folder = openedResourcesFolder(home);
  return ((await readdir(folder).catch(ignoreMissing)) ?? []).map((hash) => join(folder, hash));
}

/** The hashes of those that no other workspace has opened since, and that no reset has ended. */
export async function resourcesHeldBy(home: string, holder: string): Promise<string[]> {
  const held: string[] = [];
  for (const path of await recordsIn(home))
    if ((await readFile(path, "utf8").catch(ignoreMissing)) === holder) held.push(basename(path));
  return held;
}

/** Makes every process close the session's resources before it uses them again. */
export async function invalidateResourcesIn(home: string): Promise<void> {
  for (const path of await recordsIn(home)) await truncate(path).catch(ignoreMissing);
}
