import type Sqlite from "better-sqlite3";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { backupPath, copyDatabase } from "./backup";

/** Drizzle's own record of what has been applied. */
const LOG = "__drizzle_migrations";

function tablesOf(client: Sqlite.Database): string[] {
  return client.prepare<[], string>("select name from sqlite_master where type = 'table'").pluck().all();
}

/** Throws for a database that this release must not touch. */
function pendingIn(client: Sqlite.Database, migrations: MigrationMeta[]): MigrationMeta[] {
  const tables = tablesOf(client);
  if (!tables.includes(LOG)) {
    if (!tables.length) return migrations;
    const remedy = tables.includes("team")
      ? "is AutoGen Studio's; bring it over with `teamwright import`, and start without --database-uri"
      : "belongs to another program; name a new file, or one of Teamwright's";
    throw new TeamwrightError("bad_request", `The database ${client.name} ${remedy}.`);
  }
  const applied = client.prepare<[], number | null>(`select max(created_at) from ${LOG}`).pluck().get() ?? 0;
  if (migrations.some(({ folderMillis }) => folderMillis >= applied))
    return migrations.filter(({ folderMillis }) => folderMillis > applied);
  throw new TeamwrightError(
    "unavailable",
    `The database ${client.name} is from a newer Teamwright, and was left untouched; upgrade Teamwright, or choose another folder with --appdir.`,
  );
}

/**
 * Brings the schema up to date, after a backup, in one transaction. Drizzle's migrator reads its log before it takes
 * the write lock, so two processes that started together would both apply the same step.
 */
export function migrate(client: Sqlite.Database, migrationsFolder: string): void {
  const migrations = readMigrationFiles({ migrationsFolder });
  const { length } = pendingIn(client, migrations);
  if (!length) return;
  try {
    if (length < migrations.length) copyDatabase(client, backupPath(client.name, "-before-upgrade"));
    client
      .transaction(() => {
        const pending = pendingIn(client, migrations);
        client.exec(
          `create table if not exists ${LOG} (id serial primary key, hash text not null, created_at numeric)`,
        );
        for (const { sql, hash, folderMillis } of pending) {
          client.exec(sql.join("\n"));
          client.prepare(`insert into ${LOG} (hash, created_at) values (?, ?)`).run(hash, folderMillis);
        }
      })
      .immediate();
  } catch (error) {
    const message = `The database ${client.name} could not be upgraded (${messageOf(error)}), and is as it was; check its disk's free space, or go back to the release that wrote it.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}
