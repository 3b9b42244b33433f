import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { generateSQLiteDrizzleJson } from "drizzle-kit/api";
import { expect, test } from "vitest";
import { importSchema } from "@/testing/schema-facts";
import { migrate } from "./sqlite/migrate";
import { listTables } from "./tables";

test("the latest migration has every table as db/schema defines it", async () => {
  const { tables } = await generateSQLiteDrizzleJson(await importSchema());
  const listed = Object.fromEntries(listTables().map((table) => [table.name, table]));
  expect(listed, "Run `npm run migration`").toEqual(tables);
});

// drizzle-kit leaves out `on delete` when it adds a column with a foreign key to an existing table.
test("SQLite's migrations give each foreign key the action that db/schema names", () => {
  const client = new Sqlite(":memory:");
  migrate(client, join(import.meta.dirname, "migrations"));
  const keysOf = client.prepare(
    `select "table" || ' on delete ' || lower(on_delete) from pragma_foreign_key_list(?) where seq = 0`,
  );
  for (const { name, foreignKeys } of listTables()) {
    const wanted = Object.values(foreignKeys).map(({ tableTo, onDelete }) => `${tableTo} on delete ${onDelete}`);
    expect(keysOf.pluck().all(name).sort(), `Correct the new migration of ${name}`).toEqual(wanted.sort());
  }
  client.close();
});

test("each table is listed after those that it refers to", () => {
  const tables = listTables();
  for (const [index, { foreignKeys }] of tables.entries()) {
    const earlier = tables.slice(0, index + 1).map(({ name }) => name);
    for (const { tableTo } of Object.values(foreignKeys)) expect(earlier).toContain(tableTo);
  }
});
