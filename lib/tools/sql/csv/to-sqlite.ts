import { setImmediate as nextTask } from "node:timers/promises";
import Database from "better-sqlite3";
import type { Column } from "./column-types";
import type { Table } from "./read-tables";

const CELLS_AT_A_TIME = 20_000;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A text column shows one value, from which a model learns how its dates and codes are written. */
function definitionOf({ name, type, values }: Column): string {
  const example = type === "TEXT" && values.find((value) => value !== null);
  const comment = example
    ? ` /* such as ${JSON.stringify(String(example).slice(0, 40)).replaceAll("*/", "* /")} */`
    : "";
  return `${quoted(name)} ${type}${comment}`;
}

/** Other work goes on between batches of rows. */
async function addTable(database: Database.Database, { name, columns, rowCount }: Table): Promise<void> {
  database.exec(`CREATE TABLE ${quoted(name)} (${columns.map(definitionOf).join(", ")})`);
  const insert = database.prepare(`INSERT INTO ${quoted(name)} VALUES (${columns.map(() => "?").join(", ")})`);
  const batch = Math.ceil(CELLS_AT_A_TIME / columns.length);
  for (let row = 0; row < rowCount; row++) {
    insert.run(columns.map(({ values }) => values[row]));
    if (row % batch === 0) await nextTask();
  }
}

/** The bytes of a database that holds the tables. */
export async function csvToSqlite(tables: Table[]): Promise<Buffer> {
  const database = new Database(":memory:");
  try {
    database.exec("BEGIN");
    for (const table of tables) await addTable(database, table);
    return database.exec("COMMIT").serialize();
  } finally {
    database.close();
  }
}
