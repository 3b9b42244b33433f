// A data folder as an earlier release left it.
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { migrate } from "@/db/sqlite/migrate";

const ROWS = readFileSync(join(import.meta.dirname, "earlier-release.sql"), "utf8");
/** What the rows were written with. */
export const EARLIER = {
  migrations: 3,
  modelHost: "127.0.0.1:46439",
  secretKey: "s-6ccnk5ICQLgqiFJOcsJSrT6Iy1tjuWl1CSWmvvEqc",
};

export function writeEarlierFolder(modelPort) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const migrations = join(appdir, "migrations");
  cpSync(join(import.meta.dirname, "../db/migrations"), migrations, { recursive: true });
  const journalFile = join(migrations, "meta/_journal.json");
  const { entries } = JSON.parse(readFileSync(journalFile, "utf8"));
  writeFileSync(journalFile, JSON.stringify({ entries: entries.slice(0, EARLIER.migrations) }));

  const client = new Sqlite(join(appdir, "teamwright.db"));
  migrate(client, migrations);
  client.exec(ROWS.replaceAll(EARLIER.modelHost, `127.0.0.1:${modelPort}`));
  client.close();
  writeFileSync(join(appdir, "secret.key"), EARLIER.secretKey);
  return appdir;
}
