import type { Stats } from "node:fs";
import { lstat, readdir } from "node:fs/promises";
import { join } from "node:path";
import { systemCodeOf } from "@/lib/base/errors";
import { MOST_ENTRIES } from "./limits";

const MOST_SCANNED = 2 * MOST_ENTRIES;

/** Something in the folder that is not stored as it is there. */
export interface SkippedFile {
  path: string;
  reason: string;
}

export interface Scan {
  /** The regular files and the folders, nearest the top first. */
  found: Map<string, Stats>;
  skipped: SkippedFile[];
  /** Whether the path was looked for, so that its absence from `found` means that it is gone. */
  covers(path: string): boolean;
}

export function isGone(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes(systemCodeOf(error) ?? "");
}

export function unreadable(path: string, error: unknown): SkippedFile {
  return { path, reason: `reading failed with ${systemCodeOf(error)}` };
}

/** Lists a folder in which code may be at work. No link is followed, and Python's caches are left out. */
export async function scanFolder(folder: string): Promise<Scan> {
  const found = new Map<string, Stats>();
  const skipped: SkippedFile[] = [];
  const unseen = new Set<string>();
  const pending = [""];
  let room = MOST_SCANNED;

  function miss(skippedFile: SkippedFile): undefined {
    skipped.push(skippedFile);
    unseen.add(skippedFile.path);
  }
  async function inspect(path: string): Promise<Stats | undefined> {
    try {
      return await lstat(join(folder, path));
    } catch (error) {
      if (!isGone(error)) return miss(unreadable(path, error));
      return path.includes("\uFFFD") ? miss({ path, reason: "a name must be UTF-8" }) : undefined;
    }
  }

  for (const parent of pending) {
    const names = await readdir(join(folder, parent)).catch((error: unknown) =>
      // Code cannot remove the work folder itself, so nothing was deleted if that is gone.
      parent && isGone(error) ? undefined : miss(unreadable(parent, error)),
    );
    const paths = (names ?? []).filter((name) => name !== "__pycache__").map((name) => (parent && `${parent}/`) + name);
    if (paths.length > room) miss({ path: parent, reason: `a session may have ${MOST_ENTRIES} files and folders` });
    const taken = paths.sort().slice(0, room);
    room -= taken.length;
    const inspected = await Promise.all(taken.map(inspect));
    for (const [index, path] of taken.entries()) {
      const stats = inspected[index];
      if (stats?.isDirectory()) pending.push(path);
      if (stats?.isDirectory() || stats?.isFile()) found.set(path, stats);
      else if (stats) skipped.push({ path, reason: "only files and folders are stored, and no links" });
    }
  }

  const covers = (path: string): boolean =>
    !unseen.has(path) && (path === "" || covers(path.slice(0, Math.max(0, path.lastIndexOf("/")))));
  return { found, skipped, covers };
}

const MOST_NAMED = 5;

/** "a, b (why); c (why)". */
export function describeSkippedFiles(skipped: SkippedFile[]): string {
  const reasons = [...new Set(skipped.map(({ reason }) => reason))];
  const groups = reasons.map((reason) => {
    const paths = skipped.filter((file) => file.reason === reason).map(({ path }) => path || "part of the work folder");
    const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
    return `${paths.slice(0, MOST_NAMED).join(", ")}${more} (${reason})`;
  });
  return groups.join("; ");
}
