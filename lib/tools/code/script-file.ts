// Putting a block's file in the work folder. Code can plant links there, and may still be running.
import { createHash } from "node:crypto";
import { constants } from "node:fs";
import { lstat, mkdir, open, rm } from "node:fs/promises";
import { join, posix } from "node:path";
import { systemCodeOf } from "@/lib/base/errors";
import { writeWorkFile } from "@/lib/sandbox/work-files";

const TEMPORARY = /^tmp_code_[0-9a-f]{64}\.\w+$/;

export class OutsideFolderError extends Error {
  constructor() {
    super("Filename is not in the workspace");
  }
}

export function isTemporaryScript(name: string): boolean {
  return TEMPORARY.test(name);
}

/** A path relative to the work folder, which code knows as `inside`. It is the one on a `# filename:` line, if any. */
export function scriptName(code: string, extension: string, inside: string): string {
  const written = /^# filename:([^:\n]*)/.exec(code)?.[1]?.trim();
  if (!written) return `tmp_code_${createHash("sha256").update(code).digest("hex")}.${extension}`;
  const name = posix.relative(inside, posix.resolve(inside, written));
  if (!name || name.split("/")[0] === ".." || /[\\\0]/.test(name)) throw new OutsideFolderError();
  return name;
}

/** Makes the folders on the way, and follows no link. On Linux each is held open, so that none can be swapped for one. */
async function inFolderOf(
  parent: string,
  path: string,
  work: (parent: string, name: string) => Promise<void>,
): Promise<void> {
  const [step = "", ...rest] = path.split("/");
  if (!rest.length) return work(parent, step);
  const child = join(parent, step);
  await mkdir(child).catch((error: unknown) => {
    if (systemCodeOf(error) !== "EEXIST") throw error;
  });
  if ((await lstat(child)).isSymbolicLink()) throw new OutsideFolderError();
  if (process.platform !== "linux") return inFolderOf(child, rest.join("/"), work);
  const held = await open(child, constants.O_RDONLY | constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    await inFolderOf(`/proc/self/fd/${held.fd}`, rest.join("/"), work);
  } finally {
    await held.close();
  }
}

export async function writeScript(folder: string, path: string, code: string): Promise<void> {
  try {
    await inFolderOf(folder, path, (parent, name) => writeWorkFile(parent, name, code));
  } catch (error) {
    if (error instanceof OutsideFolderError) throw error;
    // The system's own message would show where the folder is on the host.
    throw new Error(`${path} cannot be written (${systemCodeOf(error)}); choose another file name.`, { cause: error });
  }
}

/** The code may have moved it, or put something else in its place, which then stays. */
export async function removeScript(folder: string, path: string): Promise<void> {
  await inFolderOf(folder, path, (parent, name) => rm(join(parent, name), { force: true })).catch(() => {});
}
