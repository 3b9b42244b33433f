import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Notes, which outlive a crash, of the resources with state that a session has had. */
export interface Marks {
  /** True if it was noted before. */
  add(mark: string): Promise<boolean>;
  remove(mark: string): Promise<void>;
}

export function markOf(key: string): string {
  return createHash("sha256").update(key).digest("hex").slice(0, 32);
}

/** Holds an empty file for each mark. */
export function marksFolder(home: string): string {
  return join(home, "opened");
}

export function marksIn(home: string): Marks {
  const folder = marksFolder(home);
  return {
    async add(mark) {
      if (existsSync(join(folder, mark))) return true;
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(join(folder, mark), "");
      return false;
    },
    remove: (mark) => rm(join(folder, mark), { force: true }),
  };
}
