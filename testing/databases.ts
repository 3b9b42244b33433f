// The same tests run on SQLite and on PostgreSQL: on the latter when `TEST_POSTGRES` holds a server's address.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import pg from "pg";

export async function runScript(url, text) {
  const client = new pg.Client({ connectionString: url, options: "-c search_path=teamwright" });
  await client.connect();
  return client.query({ text, rowMode: "array" }).finally(() => client.end());
}

/** The `--database-uri` of an empty database on that server; undefined for SQLite in the data folder. */
export async function newDatabaseUri(server = process.env.TEST_POSTGRES) {
  if (!server) return undefined;
  const name = `studio_${randomBytes(6).toString("hex")}`;
  await runScript(server, `create database ${name}`);
  return new URL(name, server).href;
}

/** Runs one statement behind the studio's back, and returns the first column. */
export async function queryStored({ appdir, databaseUri }, text) {
  if (databaseUri) {
    const { rows, fields } = await runScript(databaseUri, text);
    return rows.map(([value]) =>
      value !== null && fields[0].dataTypeID === pg.types.builtins.INT8 ? Number(value) : value,
    );
  }
  const database = new Sqlite(join(appdir, "teamwright.db"));
  try {
    const statement = database.prepare(text);
    if (statement.reader) return statement.pluck().all();
    statement.run();
    return [];
  } finally {
    database.close();
  }
}
