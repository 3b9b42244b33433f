// Changes a work folder in which code may be at work. A link that is in the way is replaced, and never followed.
import { constants } from "node:fs";
import { lstat, mkdir, open, realpath, rename, unlink } from "node:fs/promises";
import { join, posix } from "node:path";
import { newId } from "@/db/database";
import { isGone } from "./scan";

export interface Site {
  /** The work folder's real path. */
  folder: string;
  /** A folder beside it that code cannot reach. */
  aside: string;
}

/** Gives `work` the way to `path`. Returns false, without it, if the parent is not a real folder. */
async function inParent({ folder }: Site, path: string, work: (target: string) => Promise<void>): Promise<boolean> {
  const [parent, name] = [join(folder, posix.dirname(path)), posix.basename(path)];
  const isParent = async (way: string): Promise<boolean> => (await realpath(way).catch(() => "")) === parent;
  if (!(await isParent(parent)) || !(await lstat(parent)).isDirectory()) return false;
  if (process.platform !== "linux") return work(join(parent, name)).then(() => true);
  // Linux reaches into the open folder, which leaves code no moment to swap it for a link.
  const handle = await open(parent, constants.O_RDONLY | constants.O_DIRECTORY);
  const way = `/proc/self/fd/${handle.fd}`;
  try {
    return (await isParent(way)) && (await work(join(way, name)).then(() => true));
  } finally {
    await handle.close();
  }
}

/** Makes room at `target`. A folder is moved aside, since emptying it would mean walking where code can plant links. */
async function clear({ aside }: Site, target: string): Promise<void> {
  try {
    await ((await lstat(target)).isDirectory() ? rename(target, join(aside, newId())) : unlink(target));
  } catch (error) {
    if (!isGone(error)) throw error;
  }
}

async function inMadeParent(site: Site, path: string, work: (target: string) => Promise<void>): Promise<void> {
  if (await inParent(site, path, work)) return;
  if (path.includes("/")) await placeFolder(site, posix.dirname(path));
  if (!(await inParent(site, path, work))) throw new Error(`The folder of ${path} keeps changing.`);
}

export async function removePath(site: Site, path: string): Promise<void> {
  await inParent(site, path, (target) => clear(site, target));
}

export function placeFolder(site: Site, path: string): Promise<void> {
  return inMadeParent(site, path, async (target) => {
    if ((await lstat(target).catch(() => undefined))?.isDirectory()) return;
    await clear(site, target);
    await mkdir(target);
  });
}

/** Moves the file `from` there. */
export function placeFile(site: Site, path: string, from: string): Promise<void> {
  return inMadeParent(site, path, async (target) => {
    await clear(site, target);
    await rename(from, target);
  });
}
