import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Records which stateful resources a session has opened, by the hash of their key. The record survives a crash. */
export interface OpenedResources {
  /** True if it was recorded before. */
  add(hash: string): Promise<boolean>;
  remove(hash: string): Promise<void>;
}

export function resourceHashOf(key: string): string {
  return createHash("sha256").update(key).digest("hex").slice(0, 32);
}

/** Holds an empty file for each resource. */
export function openedResourcesFolder(home: string): string {
  return join(home, "opened");
}

export function openedResourcesIn(home: string): OpenedResources {
  const folder = openedResourcesFolder(home);
  return {
    async add(hash) {
      if (existsSync(join(folder, hash))) return true;
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(join(folder, hash), "");
      return false;
    },
    remove: (hash) => rm(join(folder, hash), { force: true }),
  };
}
