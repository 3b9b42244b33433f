import { generateSQLiteDrizzleJson } from "drizzle-kit/api";
import { expect, test } from "vitest";
import { importSchema } from "@/testing/schema-facts";
import { listTables } from "./tables";

test("the latest migration has every table as db/schema defines it", async () => {
  const { tables } = await generateSQLiteDrizzleJson(await importSchema());
  const listed = Object.fromEntries(listTables().map((table) => [table.name, table]));
  expect(listed, "Run `npm run migration`").toEqual(tables);
});

test("each table is listed after those that it refers to", () => {
  const tables = listTables();
  for (const [index, { foreignKeys }] of tables.entries()) {
    const earlier = tables.slice(0, index + 1).map(({ name }) => name);
    for (const { tableTo } of Object.values(foreignKeys)) expect(earlier).toContain(tableTo);
  }
});
