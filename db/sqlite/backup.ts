import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import Sqlite from "better-sqlite3";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";

/** A consistent copy, even while other processes write. It appears whole or not at all. */
export function copyDatabase(client: Sqlite.Database, file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const scratch = makeScratch(dirname(file));
  const partial = join(scratch.folder, "copy.db");
  try {
    writeFileSync(partial, "", { mode: 0o600 });
    client.prepare("vacuum into ?").run(partial);
    renameSync(partial, file);
  } finally {
    scratch.remove();
  }
}

/** Where a copy of `file` made now belongs. */
export function backupPath(file: string, note = ""): string {
  const time = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
  return join(dirname(file), "backups", `${basename(file, ".db")}-${time}${note}.db`);
}

/** Copies the database as it is, without upgrading it, and returns where to. */
export async function backUp(source: string, target = backupPath(source)): Promise<string> {
  let client: Sqlite.Database | undefined;
  try {
    client = new Sqlite(source, { fileMustExist: true });
    copyDatabase(client, target);
    return target;
  } catch (error) {
    const message = `${source} could not be copied to ${target} (${messageOf(error)}); check that folder and its free space.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  } finally {
    client?.close();
  }
}
