// Files that appear under their names whole or not at all.

import { constants, copyFile, link, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isOutOfRoom, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { withScratch } from "./scratch";

/** For a `catch`. A lack of room is told with its remedy, and any other failure is thrown as it is. */
export function explainNoRoom(what: string, folder: string): (error: unknown) => never {
  return (error) => {
    if (!isOutOfRoom(error)) throw error;
    const message = `There is no room for ${what} in ${folder} (${systemCodeOf(error)}); free some space there, and try again.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  };
}

/** A file that is there stays whole until the new one is. */
export function writeWhole(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  return withScratch(dirname(path), async (folder) => {
    const draft = join(folder, "draft");
    await writeFile(draft, content, { mode, flush: true });
    await rename(draft, path);
  }).catch(explainNoRoom("the file", dirname(path)));
}

/** Gives a draft the name `path`. False if that is taken. Some disks, such as a USB stick's, have no links. */
export function placeIfFree(draft: string, path: string): Promise<boolean> {
  return link(draft, path)
    .catch(() => copyFile(draft, path, constants.COPYFILE_EXCL))
    .then(
      () => true,
      (error: unknown) => (systemCodeOf(error) === "EEXIST" ? false : Promise.reject(error)),
    );
}
