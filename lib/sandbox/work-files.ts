// The host's access to a work folder. Code can plant links there, so nothing here follows one.
import { constants } from "node:fs";
import { type FileHandle, lstat, open, readdir, realpath, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";

const MAX_ENTRIES = 2000;

/** A mark for each file, by its path in the folder, that changes when the file does. */
export type Listing = Map<string, string>;

/** Replaces a file at the top of the folder. */
export async function writeWorkFile(folder: string, name: string, content: string): Promise<void> {
  if (name !== basename(name) || /^\.*$/.test(name)) {
    throw new TeamwrightError("bad_request", `“${name}” is not a plain file name; leave out the folders.`);
  }
  await rm(join(folder, name), { force: true });
  await writeFile(join(folder, name), content, { flag: "wx" });
}

/** The regular files, nearest the top first, without hidden ones and caches. A huge folder is listed in part. */
export async function listWorkFiles(folder: string): Promise<Listing> {
  const listing: Listing = new Map();
  const pending = [""];
  let room = MAX_ENTRIES;
  for (const parent of pending) {
    if (room === 0) break;
    // Code may remove anything at any time.
    const names = await readdir(join(folder, parent)).catch(() => []);
    const paths = names
      .filter((name) => !name.startsWith(".") && name !== "__pycache__")
      .sort()
      .slice(0, room)
      .map((name) => parent + name);
    room -= paths.length;
    const found = await Promise.all(paths.map((path) => lstat(join(folder, path)).catch(() => undefined)));
    for (const [index, path] of paths.entries()) {
      const stats = found[index];
      if (stats?.isDirectory()) pending.push(`${path}/`);
      else if (stats?.isFile()) listing.set(path, `${stats.ino} ${stats.size} ${stats.mtimeMs}`);
    }
  }
  return listing;
}

/** Opens a regular file that really lies in the folder. Anything else gives undefined, or the system's error. */
export async function openWorkFile(folder: string, name: string): Promise<FileHandle | undefined> {
  const path = join(await realpath(folder), name);
  const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  // Linux tells where the open file is, which leaves code no moment to swap a parent folder for a link.
  const opened = await realpath(process.platform === "linux" ? `/proc/self/fd/${file.fd}` : path).catch(() => "");
  if (opened === path && (await file.stat()).isFile()) return file;
  await file.close();
  return undefined;
}

/** The bytes of such a file, if it is within the limit. */
export async function readWorkFile(folder: string, name: string, limit: number): Promise<Buffer | undefined> {
  const file = await openWorkFile(folder, name).catch(() => undefined);
  if (!file) return undefined;
  try {
    const { size } = await file.stat();
    if (size > limit) return undefined;
    const { buffer, bytesRead } = await file.read(Buffer.alloc(size), 0, size, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
