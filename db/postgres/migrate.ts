import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";

/** Our tables stand apart, so the database may hold another program's too. */
export const SCHEMA = "teamwright";
/** On a large studio one may take far longer than any query is given. */
const MIGRATION_MS = 24 * 60 * 60_000;

async function appliedTo(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query(`select to_regclass('${SCHEMA}.migrations') as log`);
  if (rows[0].log) return (await client.query("select name from migrations")).rows.map(({ name }) => name);
  await client.query(`create schema if not exists ${SCHEMA}; create table migrations (name text primary key)`);
  return [];
}

/** SQL_ASCII keeps bytes as they come. Any other encoding would refuse a reply with an emoji, in mid-run. */
async function assertUnicode(client: pg.ClientBase, name: string): Promise<void> {
  const encoding: string = (await client.query("show server_encoding")).rows[0].server_encoding;
  if (encoding === "UTF8" || encoding === "SQL_ASCII") return;
  const message = `The database ${name} is encoded in ${encoding}, which cannot hold every text; make one with \`createdb --encoding UTF8 --template template0\`.`;
  throw new TeamwrightError("unavailable", message);
}

/** Applies the files of `migrations/` that are new, by name. The caller holds a transaction in which it is alone. */
export async function migrate(client: pg.ClientBase, name: string): Promise<void> {
  await assertUnicode(client, name);
  const folder = join(packageRoot(), "db", "postgres", "migrations");
  const known = readdirSync(folder).sort();
  const applied = await appliedTo(client);
  if (applied.some((file) => !known.includes(file))) {
    const message = `The database ${name} is from a newer Teamwright, and was left untouched; upgrade Teamwright.`;
    throw new TeamwrightError("unavailable", message);
  }
  for (const file of known.filter((one) => !applied.includes(one))) {
    const migration = { text: readFileSync(join(folder, file), "utf8"), query_timeout: MIGRATION_MS };
    await client.query(migration);
    await client.query("insert into migrations values ($1)", [file]);
  }
}
