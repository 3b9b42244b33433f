// A trial fork stores only what it changes. The rest is read from the session that it forks.
import { readdir, realpath } from "node:fs/promises";
import { dirname, posix } from "node:path";
import type { Database } from "@/db/database";
import { findTrialRecipe, readContent } from "@/db/runs/file-versions";
import { withScratch } from "@/lib/files/scratch";
import { rewindFolder } from "./rewind-folder";
import { removePath } from "./safe-writes";

/** Writes a session's present files into an empty folder. */
export type CopyFiles = (sessionId: string, folder: string) => Promise<void>;

/** The folder itself stays, because a process may have it as its working directory. */
export function emptyFolder(folder: string): Promise<void> {
  return withScratch(dirname(folder), async (aside) => {
    const folders = { folder: await realpath(folder), aside };
    for (const name of await readdir(folder)) await removePath(folders, name);
  });
}

/** Does nothing, and returns false, unless the session is a trial fork. */
export async function fillTrialFolder(
  database: Database,
  { sessionId, folder, copyFiles }: { sessionId: string; folder: string; copyFiles: CopyFiles },
): Promise<boolean> {
  const recipe = await findTrialRecipe(database, sessionId);
  if (!recipe) return false;
  try {
    await emptyFolder(folder);
    await copyFiles(recipe.ownerId, folder);
    await rewindFolder(database, recipe.versions, folder);
    return true;
  } catch (error) {
    await emptyFolder(folder);
    throw error;
  }
}

/** A file of any session. `readOwn` reads one of a session that has its own. */
export async function readSessionFile(
  database: Database,
  { sessionId, path }: { sessionId: string; path: string },
  readOwn: (sessionId: string) => Promise<Uint8Array | undefined>,
): Promise<Uint8Array | undefined> {
  const recipe = await findTrialRecipe(database, sessionId);
  const version = recipe?.versions.find((one) => one.path === posix.join(".", path));
  if (version?.kind === "removed" || version?.kind === "folder") return undefined;
  if (!version?.content) return readOwn(recipe?.ownerId ?? sessionId);
  const { sessionId: holder, content } = version;
  return database.read((transaction) => readContent(transaction, holder, content));
}
