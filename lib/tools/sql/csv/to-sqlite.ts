import Database from "better-sqlite3";
import type { Column } from "./column-types";
import type { Table } from "./read-tables";

export interface CsvDatabase {
  /** Of a SQLite file. */
  bytes: Uint8Array;
  notes: string[];
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A text column shows one value, from which a model learns how its dates and codes are written. */
function definitionOf({ name, type, values }: Column): string {
  const example = type === "TEXT" && values.find((value) => value !== null);
  const comment = example
    ? ` /* such as ${JSON.stringify(String(example).slice(0, 40)).replaceAll("*/", "* /")} */`
    : "";
  return `${quoted(name)} ${type}${comment}`;
}

function addTable(database: Database.Database, { name, columns, rowCount }: Table): void {
  database.exec(`CREATE TABLE ${quoted(name)} (${columns.map(definitionOf).join(", ")})`);
  const insert = database.prepare(`INSERT INTO ${quoted(name)} VALUES (${columns.map(() => "?").join(", ")})`);
  for (let row = 0; row < rowCount; row++) insert.run(columns.map(({ values }) => values[row]));
}

/** The bytes of a database that holds the tables. */
export function csvToSqlite(tables: Table[]): Buffer {
  const database = new Database(":memory:");
  try {
    database.exec("BEGIN");
    for (const table of tables) addTable(database, table);
    return database.exec("COMMIT").serialize();
  } finally {
    database.close();
  }
}
