import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";
import type { Database } from "../database";
import { copyDatabase } from "./backup";
import { openSqlite } from "./database";

/** A database as it was at one moment, at this release's schema. */
export interface Snapshot {
  database: Database;
  /** One at a time, as they are stored, by the names of their columns. */
  rowsOf(table: string): Iterable<Record<string, unknown>>;
}

function take(file: string, copy: string): void {
  let client: Sqlite.Database | undefined;
  try {
    // A writer would fold a log that is there into the file, and a reader would leave a new one behind.
    client = new Sqlite(file, { fileMustExist: true, readonly: existsSync(`${file}-wal`) });
    copyDatabase(client, copy);
  } catch (error) {
    const message = `${file} could not be read into ${tmpdir()} (${messageOf(error)}); check that file, or set TMPDIR to a folder with room for it.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  } finally {
    client?.close();
  }
}

function open(file: string, copy: string): Database {
  try {
    return openSqlite(copy);
  } catch (error) {
    throw new TeamwrightError("bad_request", messageOf(error).replaceAll(copy, file), { cause: error });
  }
}

/** Works on a temporary copy, so `file` is neither changed, upgraded nor locked. */
export async function withSnapshot<Value>(file: string, work: (snapshot: Snapshot) => Promise<Value>): Promise<Value> {
  const { folder, remove } = makeScratch();
  const copy = join(folder, "snapshot.db");
  let [database, reader]: [Database?, Sqlite.Database?] = [];
  try {
    take(file, copy);
    database = open(file, copy);
    const client = new Sqlite(copy, { readonly: true });
    reader = client;
    const rowsOf = (table: string) => client.prepare<[], Record<string, unknown>>(`select * from "${table}"`).iterate();
    return await work({ database, rowsOf });
  } finally {
    reader?.close();
    await database?.close();
    remove();
  }
}
