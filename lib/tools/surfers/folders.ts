// The folders that a web surfer writes in. A plain path lies among the session's files, and any other needs consent.
import { type FileHandle, lstat, mkdir, open, realpath } from "node:fs/promises";
import { homedir } from "node:os";
import { join, parse, resolve } from "node:path";
import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import type { Consent } from "@/lib/config/consent/consent";
import { isHostPath } from "@/lib/config/kinds/agents/surfers";
import { isWithin } from "@/lib/sandbox/folders";
import type { Workspace } from "../adapter";

export function hostPath(path: string): string {
  return resolve(path.replace(/^~(?=$|[/\\])/, () => homedir()));
}

/** With `--trust`, which allows any folder, a plain path starts where the command was run, as it does in AutoGen. */
export function asTrusted(path: string, consent: Consent): string {
  return consent === "trusted" && !isHostPath(path) ? resolve(path) : path;
}

async function makeHostFolder(path: string, appdir: string): Promise<string> {
  await mkdir(hostPath(path), { recursive: true }).catch((error: unknown) => {
    throw new TeamwrightError(
      "invalid_team",
      `The folder ${path} cannot be made (${systemCodeOf(error)}); name another.`,
    );
  });
  const folder = await realpath(hostPath(path));
  if (!isWithin(await realpath(appdir).catch(() => appdir), folder)) return folder;
  throw new TeamwrightError(
    "forbidden",
    `${path} is in Teamwright's data folder, which no agent may use; name another.`,
  );
}

/** Code can plant links in the work folder, so none is followed. */
async function makeWorkFolder(path: string, workspace: Workspace): Promise<string> {
  let folder = await realpath(await workspace.folder());
  for (const name of path.split(/[/\\]/)) {
    folder = join(folder, name);
    await mkdir(folder, { recursive: true }).catch(() => {});
    if (!(await lstat(folder).catch(() => undefined))?.isDirectory()) {
      throw new TeamwrightError(
        "forbidden",
        `${path} among the session's files is a link or a file; remove it, or name another folder.`,
      );
    }
  }
  return folder;
}

/** A profile with a plain name lies where no code can read its cookies, and every session shares it. */
export async function profileFolder(path: string, appdir: string): Promise<string> {
  return isHostPath(path) ? makeHostFolder(path, appdir) : join(appdir, "browser-profiles", path);
}

/** The name comes from a web site, so nothing is kept that could make it a path or a hidden file. */
function plainName(wanted: string): string {
  return (
    [...wanted.replace(/[^\p{L}\p{M}\p{N}._ ()-]+/gu, "_")]
      .slice(-60)
      .join("")
      .replace(/^[. -]+/, "") || "file"
  );
}

export interface NewFile {
  file: FileHandle;
  name: string;
  /** As agents know it: from the top of the session's files, or in full. */
  path: string;
}

/** Opens a new file in `folder`. One that is there is never replaced. */
export async function createFile(folder: string, wanted: string, workspace: Workspace): Promise<NewFile> {
  const real = await (isHostPath(folder)
    ? makeHostFolder(folder, workspace.appdir)
    : makeWorkFolder(folder, workspace));
  const { name: stem, ext } = parse(plainName(wanted));
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem + ext : `${stem}-${count}${ext}`;
    const file = await open(join(real, name), "wx").catch((error: unknown) => {
      if (systemCodeOf(error) === "EEXIST") return undefined;
      throw new TeamwrightError(
        "unavailable",
        `${name} cannot be written in ${folder} (${systemCodeOf(error)}); name another folder.`,
      );
    });
    if (!file) continue;
    // Linux tells where the open file is, which leaves code no moment to swap a folder for a link.
    if (process.platform !== "linux" || (await realpath(`/proc/self/fd/${file.fd}`)) === join(real, name)) {
      return { file, name, path: join(isHostPath(folder) ? real : folder, name) };
    }
    await file.close();
    throw new TeamwrightError("conflict", `${folder} was moved while ${name} was saved; try again.`);
  }
}
