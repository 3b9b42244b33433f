import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { isTeamwrightError, messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";

export type Row = Record<string, unknown>;

const TABLES = ["team", "session", "run", "message", "gallery", "settings"] as const;

export type Tables = Record<(typeof TABLES)[number], Row[]>;

/** The log of model calls repeats every request whole, and is most of a large database. */
function isModelCallLog({ config }: Row): boolean {
  return typeof config === "string" && /^[^{]*\{[^{]*"source": ?"llm_call_event"/.test(config);
}

function readFrom(client: Sqlite.Database, name: string): Tables {
  const present = client.prepare<[], string>("select name from sqlite_master where type = 'table'").pluck().all();
  if (!present.includes("team")) {
    const remedy = present.includes("__drizzle_migrations")
      ? "open it with `teamwright ui --database-uri`"
      : "import autogen04202.db or autogen04203.db from ~/.autogenstudio, or give a database of your own to a SQL tool";
    throw new TeamwrightError("invalid_file", `${name} is a SQLite database, but not AutoGen Studio's; ${remedy}.`);
  }
  function rowsOf(table: string): Row[] {
    const rows: Row[] = [];
    if (!present.includes(table)) return rows;
    for (const row of client.prepare<[], Row>(`select rowid as id, * from "${table}" order by rowid`).iterate())
      if (!isModelCallLog(row)) rows.push(row);
    return rows;
  }
  return Object.fromEntries(TABLES.map((table) => [table, rowsOf(table)])) as Tables;
}

/** Reads a copy, because SQLite may write beside a file that it only reads. A missing table has no rows. */
export async function readTables(path: string, name: string): Promise<Tables> {
  const folder = await mkdtemp(join(tmpdir(), "teamwright-"));
  let client: Sqlite.Database | undefined;
  try {
    const copy = join(folder, "copy.db");
    await copyFile(path, copy);
    for (const suffix of ["-wal", "-journal"]) {
      await copyFile(path + suffix, copy + suffix).catch((error: unknown) => {
        if (systemCodeOf(error) !== "ENOENT") throw error;
      });
    }
    client = new Sqlite(copy);
    return readFrom(client, name);
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    const message = `${name} cannot be read as a database (${messageOf(error)}); close AutoGen Studio, and copy the file again.`;
    throw new TeamwrightError("invalid_file", message, { cause: error });
  } finally {
    client?.close();
    await rm(folder, { recursive: true, force: true });
  }
}
