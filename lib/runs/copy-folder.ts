import { constants, type Dirent } from "node:fs";
import { mkdir, open, readdir, readlink, realpath, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { systemCodeOf } from "@/lib/config/errors";

/** What a run under way removes, replaces or locks meanwhile is left out. Any other failure, such as a full disk, counts. */
function skipChanged(error: unknown): undefined {
  if (["ENOENT", "ENOTDIR", "ELOOP", "EINVAL", "EACCES"].includes(systemCodeOf(error) ?? "")) return undefined;
  throw error;
}

async function copyFile(from: string, to: string): Promise<void> {
  const file = await open(from, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    // Linux tells where the open file is, which leaves code no moment to swap a parent folder for a link.
    const opened = await realpath(process.platform === "linux" ? `/proc/self/fd/${file.fd}` : from);
    const stats = await file.stat();
    if (opened !== from || !stats.isFile()) return;
    await writeFile(to, file.createReadStream({ autoClose: false }), { mode: stats.mode & 0o777, flag: "wx" });
  } finally {
    await file.close();
  }
}

async function copyItem(item: Dirent, from: string, to: string): Promise<void> {
  if (item.isDirectory()) await copyContents(from, to);
  else if (item.isSymbolicLink()) await symlink(await readlink(from), to);
  else if (item.isFile()) await copyFile(from, to);
}

async function copyContents(from: string, to: string): Promise<void> {
  const items = await readdir(from, { withFileTypes: true });
  await mkdir(to, { recursive: true, mode: 0o700 });
  for (const item of items) await copyItem(item, join(from, item.name), join(to, item.name)).catch(skipChanged);
}

/** Copies a folder in which code may be at work. Links are copied as links and never followed. */
export async function copyFolder(from: string, to: string): Promise<void> {
  const source = await realpath(from).catch(skipChanged);
  if (source) await copyContents(source, to);
}
