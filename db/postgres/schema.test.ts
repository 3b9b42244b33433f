import { readdirSync } from "node:fs";
import { join } from "node:path";
import { getTableName, is } from "drizzle-orm";
import { getTableConfig, SQLiteTable } from "drizzle-orm/sqlite-core";
import { beforeAll, expect, test } from "vitest";
import { newDatabaseUri, queryStored } from "@/testing/databases";
import { openDatabase } from "../open";
import { TABLES } from "../tables";

/** What only PostgreSQL has: its log of migrations, and its own way to search. */
const OWN_TABLES = [
  "migrations",
  "search_words",
  "passage_words",
  "passage_totals",
  "passage_vectors",
  "vector_blocks",
];
const TYPES = { text: "text", integer: "bigint", real: "double precision", blob: "bytea" };

const configs = TABLES.map((table) => getTableConfig(table));
const namesOf = (columns) => columns.map(({ name }) => name).join(", ");
let databaseUri: string;

/** `text` selects a table's name and a fact about it. */
async function factsFrom(text) {
  const facts = await queryStored({ databaseUri }, `select name || ' ' || fact from (${text}) as facts (name, fact)`);
  return facts.map((fact) => fact.replaceAll('"', "")).filter((fact) => !OWN_TABLES.includes(fact.split(" ")[0]));
}

beforeAll(async () => {
  databaseUri = await newDatabaseUri();
  await (await openDatabase({ url: databaseUri })).close();
});

test("TABLES has every table of the schema's folder, each after those that it refers to", async () => {
  const folder = join(import.meta.dirname, "..", "schema");
  const parts = await Promise.all(readdirSync(folder).map((file) => import(join(folder, file))));
  const defined = parts.flatMap((part) => Object.values(part)).filter((value) => is(value, SQLiteTable));
  expect(TABLES.map(getTableName).sort()).toEqual(defined.map(getTableName).sort());
  for (const [index, { foreignKeys }] of configs.entries())
    for (const key of foreignKeys) expect(TABLES.indexOf(key.reference().foreignTable)).toBeLessThanOrEqual(index);
});

test("PostgreSQL has the schema's tables and columns, with their types", async () => {
  const found = await factsFrom(`
    select table_name, concat_ws(' ', column_name, data_type, collation_name, is_nullable, is_identity)
    from information_schema.columns
    where table_schema = 'teamwright' and (table_name, column_name) <> ('search_backlog', 'id')`);
  const wanted = configs.flatMap(({ name, columns }) =>
    columns.map((column) => {
      const type = TYPES[column.getSQLType()];
      const flags = [!column.notNull, column.primary && type === "bigint"].map((flag) => (flag ? "YES" : "NO"));
      return [name, column.name, type === "text" ? "text C" : type, ...flags].join(" ");
    }),
  );
  expect(found.sort()).toEqual(wanted.sort());
});

test("PostgreSQL has the schema's keys and indexes", async () => {
  const constraints = await factsFrom(`
    select conrelid::regclass::text, regexp_replace(pg_get_constraintdef(oid), '(REFERENCES \\w+)\\(.*?\\)', '\\1')
    from pg_constraint where connamespace = 'teamwright'::regnamespace`);
  const indexes = await factsFrom("select tablename, indexname from pg_indexes where schemaname = 'teamwright'");
  const wanted = configs.flatMap(({ name, columns, primaryKeys, foreignKeys, indexes: named }) => {
    const key = primaryKeys[0]?.columns ?? columns.filter(({ primary }) => primary);
    const references = foreignKeys.map((one) => {
      const { columns: from, foreignTable } = one.reference();
      const action = one.onDelete ? ` ON DELETE ${one.onDelete.toUpperCase()}` : "";
      return `FOREIGN KEY (${namesOf(from)}) REFERENCES ${getTableName(foreignTable)}${action}`;
    });
    return [
      ...(key.length && name !== "search_backlog" ? [`PRIMARY KEY (${namesOf(key)})`] : []),
      ...columns.filter(({ isUnique }) => isUnique).map((column) => `UNIQUE (${column.name})`),
      ...references,
      ...named.map(({ config }) => config.name),
    ].map((fact) => `${name} ${fact}`);
  });
  expect(wanted.filter((fact) => ![...constraints, ...indexes].includes(fact))).toEqual([]);
});
