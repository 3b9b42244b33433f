// Changes a work folder in which code may be at work. A link that is in the way is replaced, and never followed.
import { constants } from "node:fs";
import { lstat, mkdir, open, realpath, rename, unlink } from "node:fs/promises";
import { join, posix } from "node:path";
import { newId } from "@/db/database";
import { isGone } from "./scan";

export interface SyncFolders {
  /** The work folder's real path. */
  folder: string;
  /** A folder beside it that code cannot reach. */
  aside: string;
}

/** Calls `work` with a safe path to `path`. Returns false, without calling it, if the parent is not a real folder. */
async function inParent(
  { folder }: SyncFolders,
  path: string,
  work: (target: string) => Promise<void>,
): Promise<boolean> {
  const [parent, name] = [join(folder, posix.dirname(path)), posix.basename(path)];
  const isParent = async (route: string): Promise<boolean> => (await realpath(route).catch(() => "")) === parent;
  if (!(await isParent(parent)) || !(await lstat(parent)).isDirectory()) return false;
  if (process.platform !== "linux") return work(join(parent, name)).then(() => true);
  // On Linux the path goes through the folder's descriptor, so running code cannot swap the folder for a link.
  const handle = await open(parent, constants.O_RDONLY | constants.O_DIRECTORY);
  const route = `/proc/self/fd/${handle.fd}`;
  try {
    return (await isParent(route)) && (await work(join(route, name)).then(() => true));
  } finally {
    await handle.close();
  }
}

/** Makes room at `target`. A folder is moved aside, since emptying it would mean walking where code can plant links. */
async function clear({ aside }: SyncFolders, target: string): Promise<void> {
  try {
    await ((await lstat(target)).isDirectory() ? rename(target, join(aside, newId())) : unlink(target));
  } catch (error) {
    if (!isGone(error)) throw error;
  }
}

async function inMadeParent(
  folders: SyncFolders,
  path: string,
  work: (target: string) => Promise<void>,
): Promise<void> {
  if (await inParent(folders, path, work)) return;
  if (path.includes("/")) await placeFolder(folders, posix.dirname(path));
  if (!(await inParent(folders, path, work))) throw new Error(`The folder of ${path} keeps changing.`);
}

export async function removePath(folders: SyncFolders, path: string): Promise<void> {
  await inParent(folders, path, (target) => clear(folders, target));
}

export function placeFolder(folders: SyncFolders, path: string): Promise<void> {
  return inMadeParent(folders, path, async (target) => {
    if ((await lstat(target).catch(() => undefined))?.isDirectory()) return;
    await clear(folders, target);
    await mkdir(target);
  });
}

/** Moves the file `from` there. */
export function placeFile(folders: SyncFolders, path: string, from: string): Promise<void> {
  return inMadeParent(folders, path, async (target) => {
    await clear(folders, target);
    await rename(from, target);
  });
}
