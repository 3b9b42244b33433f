import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateSQLiteDrizzleJson as snapshotOf } from "drizzle-kit/api";
import { sql } from "drizzle-orm";
import {
  blob,
  check,
  foreignKey,
  index,
  integer,
  primaryKey,
  real,
  sqliteTable,
  text,
  unique,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "@/lib/package-root";
import { postgresMigration } from "@/scripts/postgres-migration.js";
import { newDatabaseUri, queryStored, runScript } from "@/testing/databases";
import { compareWithPostgres, importSchema } from "@/testing/schema-facts";
import { openDatabase } from "../open";
import { listTables } from "../tables";

const generate = async (before, after) => postgresMigration(await snapshotOf(before), await snapshotOf(after));

async function emptyDatabase() {
  const databaseUri = await newDatabaseUri();
  await runScript(databaseUri, "create schema teamwright");
  return databaseUri;
}

async function expectMigrates(databaseUri, before, after) {
  await runScript(databaseUri, await generate(before, after));
  expect(await compareWithPostgres(after, databaseUri)).toEqual({ missing: [], extra: [] });
}

function firstVersion() {
  const user = sqliteTable("user", { id: integer().primaryKey(), email: text().unique(), nickname: text() });
  const drafts = sqliteTable("drafts", { id: text().primaryKey(), email: text().references(() => user.email) });
  const notes = sqliteTable(
    "notes",
    {
      id: text().primaryKey(),
      userId: integer("user_id").references(() => user.id),
      draftId: text("draft_id").references(() => drafts.id),
      title: text(),
      order: integer().notNull().default(1),
    },
    (table) => [index("notes_sorted").on(table.order), unique().on(table.userId, table.draftId)],
  );
  return { user, drafts, notes };
}

function secondVersion() {
  const user = sqliteTable("user", { id: integer().primaryKey(), email: text(), photo: blob() });
  const notes = sqliteTable(
    "notes",
    {
      id: text().primaryKey(),
      userId: integer("user_id").references(() => user.id, { onDelete: "cascade", onUpdate: "set null" }),
      title: text().notNull().default("It's new"),
      order: integer(),
      isPinned: integer("is_pinned", { mode: "boolean" }).notNull().default(true),
      weight: real().default(-0.5),
      tags: text({ mode: "json" }).notNull().default([]),
    },
    (table) => [index("notes_sorted").on(table.order, table.id), unique().on(table.userId, table.title)],
  );
  const links = sqliteTable(
    "links",
    { userId: integer("user_id").notNull(), title: text().notNull(), url: text().notNull() },
    (table) => [
      primaryKey({ columns: [table.userId, table.url] }),
      uniqueIndex("links_by_title").on(table.title, table.url),
      foreignKey({ columns: [table.userId, table.title], foreignColumns: [notes.userId, notes.title] }),
    ],
  );
  return { links, user, notes };
}

test("tables, columns, indexes, unique constraints and foreign keys are added and dropped, and rows stay", async () => {
  const databaseUri = await emptyDatabase();
  await expectMigrates(databaseUri, {}, firstVersion());
  await runScript(databaseUri, `insert into "user" (email) values ('a'); insert into notes values ('n', 1, null, 'T')`);
  await expectMigrates(databaseUri, firstVersion(), secondVersion());
  const rows = await queryStored({ databaseUri }, "select concat_ws(' ', user_id, title, is_pinned, tags) from notes");
  expect(rows).toEqual(["1 T 1 []"]);
  await expectMigrates(databaseUri, secondVersion(), firstVersion());
  await expectMigrates(databaseUri, firstVersion(), {});
});

test("the whole schema can be generated, but for its indexes with a condition", async () => {
  const [databaseUri, tables] = [await emptyDatabase(), await importSchema()];
  const whole = await snapshotOf(tables);
  const partial: string[] = [];
  for (const { indexes } of Object.values(whole.tables)) {
    const names = Object.keys(indexes).filter((name) => indexes[name].where);
    for (const name of names) delete indexes[name];
    partial.push(...names);
  }
  await runScript(databaseUri, postgresMigration(await snapshotOf({}), whole));
  const { missing, extra } = await compareWithPostgres(tables, databaseUri);
  expect(missing.map((line) => /index (\w+) .* partial/.exec(line)?.[1]).sort()).toEqual(partial.sort());
  expect(extra).toEqual([]);
});

test("the keys and indexes that the released migrations made can be dropped", async () => {
  const databaseUri = await newDatabaseUri();
  await (await openDatabase({ url: databaseUri })).close();
  const before = await snapshotOf(await importSchema());
  const after = structuredClone(before);
  for (const table of Object.values(after.tables)) Object.assign(table, { indexes: {}, foreignKeys: {} });
  await runScript(databaseUri, postgresMigration(before, after));
  const { missing } = await compareWithPostgres(await importSchema(), databaseUri);
  expect(missing).toContain("api_keys: unique (hash)");
  expect(missing).toContain("sessions: FOREIGN KEY (team_id) REFERENCES teams(id)");
});

const notesWith = (columns, extras?) => ({
  notes: sqliteTable("notes", { id: text().primaryKey(), size: integer(), ...columns }, extras),
});

test.each([
  ["the changed type of notes.size", notesWith({ size: text() })],
  ["the changed primary key of notes", notesWith({ id: text(), size: integer().primaryKey() })],
  ["the new column notes.title, which is required", notesWith({ title: text().notNull() })],
  ["the default (unixepoch()) of notes.at", notesWith({ at: integer().default(sql`(unixepoch())`) })],
  ["the generated column notes.twice", notesWith({ twice: integer().generatedAlwaysAs(sql`size * 2`) })],
  ["the index large", notesWith({}, ({ size }) => [index("large").on(size).where(sql`size > 9`)])],
  ["the index lower", notesWith({}, () => [index("lower").on(sql`lower(id)`)])],
  ["a check constraint of notes", notesWith({}, () => [check("positive", sql`size > 0`)])],
])("it refuses %s", async (change, after) => {
  await expect(generate(notesWith({}), after)).rejects.toThrow(`cannot be generated for ${change}`);
});

test("it refuses a rename, which would otherwise drop the data", async () => {
  const [before, after] = [await snapshotOf(notesWith({ a: text() })), await snapshotOf(notesWith({ b: text() }))];
  after._meta.columns = { '"notes"."a"': '"notes"."b"' };
  expect(() => postgresMigration(before, after)).toThrow('the rename of "notes"."a" to "notes"."b"');
});

test("`npm run migration` needs only a new file in db/schema, and changes no earlier migration", async () => {
  const project = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(project, { recursive: true, force: true }));
  for (const path of ["db/schema", "db/migrations", "db/postgres/migrations", "drizzle.config.ts"])
    cpSync(join(packageRoot(), path), join(project, path), { recursive: true });
  symlinkSync(join(packageRoot(), "node_modules"), join(project, "node_modules"), "junction");
  const folder = join(project, "db", "postgres", "migrations");
  const migrations = () => readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"));
  function migrateTo(type, name) {
    const table = `sqliteTable("zettel", { id: core.text().primaryKey(), body: core.${type}() })`;
    const source = `import * as core from "drizzle-orm/sqlite-core"; export const zettel = core.${table};`;
    writeFileSync(join(project, "db", "schema", "zettel.ts"), source);
    const script = join(packageRoot(), "scripts", "migration.js");
    return spawnSync(process.execPath, [script, "--name", name], { cwd: project, encoding: "utf8" });
  }
  const earlier = migrations();

  const added = migrateTo("text", "zettel");
  expect(added.stdout).toContain(`${String(earlier.length + 1).padStart(4, "0")}_zettel.sql.`);
  const created = 'create table "zettel" (\n  "id" text collate "C" primary key,\n  "body" text collate "C"\n);\n';
  expect(migrations()).toEqual([...earlier, created]);
  expect(listTables(join(project, "db", "migrations")).map(({ name }) => name)).toContain("zettel");

  const refused = migrateTo("integer", "retyped");
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/the changed type of zettel\.body.*write .*_retyped\.sql by hand/);
  expect(migrations()).toEqual([...earlier, created]);
});
