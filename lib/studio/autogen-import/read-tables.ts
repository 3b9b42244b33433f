import { copyFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTask } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { ignoreMissing, isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";
import { explainNoRoom } from "@/lib/files/write-whole";

export type Row = Record<string, unknown>;

const TABLES = ["team", "session", "run", "message", "gallery", "settings"] as const;
const ROWS_AT_A_TIME = 100;

export type Tables = Record<(typeof TABLES)[number], Row[]>;

/** The log of model calls repeats every request whole, and is most of a large database. */
function isModelCallLog({ config }: Row): boolean {
  return typeof config === "string" && /^[^{]*\{[^{]*"source": ?"llm_call_event"/.test(config);
}

async function readFrom(client: Sqlite.Database, name: string): Promise<Tables> {
  const present = client.prepare<[], string>("select name from sqlite_master where type = 'table'").pluck().all();
  if (!present.includes("team")) {
    const remedy = present.includes("__drizzle_migrations")
      ? "open it with `teamwright ui --database-uri`"
      : "import autogen04202.db or autogen04203.db from ~/.autogenstudio, or give a database of your own to a SQL tool";
    throw new TeamwrightError("invalid_file", `${name} is a SQLite database, but not AutoGen Studio's; ${remedy}.`);
  }
  const tables: Tables = { team: [], session: [], run: [], message: [], gallery: [], settings: [] };
  let count = 0;
  for (const table of TABLES.filter((one) => present.includes(one))) {
    for (const row of client.prepare<[], Row>(`select rowid as id, * from "${table}" order by rowid`).iterate()) {
      if (!isModelCallLog(row)) tables[table].push(row);
      if (++count % ROWS_AT_A_TIME === 0) await nextTask();
    }
  }
  return tables;
}

/** Reads a copy, because SQLite may write beside a file that it only reads. A missing table has no rows. */
export async function readTables(path: string, name: string): Promise<Tables> {
  const { folder, remove } = makeScratch();
  let client: Sqlite.Database | undefined;
  try {
    const copy = join(folder, "copy.db");
    await copyFile(path, copy).catch(explainNoRoom(`a copy of ${name}`, tmpdir()));
    for (const suffix of ["-wal", "-journal"]) {
      await copyFile(path + suffix, copy + suffix).catch(ignoreMissing);
    }
    client = new Sqlite(copy);
    return await readFrom(client, name);
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    const message = `${name} cannot be read as a database (${messageOf(error)}); close AutoGen Studio, and copy the file again.`;
    throw new TeamwrightError("invalid_file", message, { cause: error });
  } finally {
    client?.close();
    remove();
  }
}
