import type { Dirent } from "node:fs";
import { mkdir, readdir, readlink, realpath, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { systemCodeOf } from "@/lib/base/errors";
import { openWorkFile } from "@/lib/sandbox/work-files";

/** What a run under way removes, replaces or locks meanwhile is left out. Any other failure, such as a full disk, counts. */
function skipChanged(error: unknown): undefined {
  if (["ENOENT", "ENOTDIR", "ELOOP", "EINVAL", "EACCES"].includes(systemCodeOf(error) ?? "")) return undefined;
  throw error;
}

async function copyFile(top: string, path: string, to: string): Promise<void> {
  const file = await openWorkFile(top, path);
  if (!file) return;
  try {
    const mode = (await file.stat()).mode & 0o777;
    await writeFile(to, file.createReadStream({ autoClose: false }), { mode, flag: "wx" });
  } finally {
    await file.close();
  }
}

async function copyItem(top: string, item: Dirent, path: string, to: string): Promise<void> {
  if (item.isDirectory()) await copyContents(top, path, to);
  else if (item.isSymbolicLink()) await symlink(await readlink(join(top, path)), to);
  else if (item.isFile()) await copyFile(top, path, to);
}

async function copyContents(top: string, path: string, to: string): Promise<void> {
  const items = await readdir(join(top, path), { withFileTypes: true });
  await mkdir(to, { recursive: true, mode: 0o700 });
  for (const item of items) await copyItem(top, item, join(path, item.name), join(to, item.name)).catch(skipChanged);
}

/** Copies a folder in which code may be at work. Links are copied as links and never followed. */
export async function copyFolder(from: string, to: string): Promise<void> {
  const source = await realpath(from).catch(skipChanged);
  if (source) await copyContents(source, "", to).catch(skipChanged);
}
