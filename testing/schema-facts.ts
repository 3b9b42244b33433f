// Describes Drizzle's tables, and a real PostgreSQL database, in the same sentences, so that a test can compare them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { getTableName, is } from "drizzle-orm";
import { getTableConfig, SQLiteTable } from "drizzle-orm/sqlite-core";
import { queryStored } from "./databases";

const TYPES = { text: "text C", integer: "bigint", real: "double precision", blob: "bytea" };
const namesOf = (columns) => columns.map(({ name }) => name).join(", ");

/** Every table that a file in db/schema exports, by the name of its export. */
export async function importSchema() {
  const folder = join(import.meta.dirname, "..", "db", "schema");
  const files = await Promise.all(readdirSync(folder).map((file) => import(join(folder, file))));
  return Object.fromEntries(files.flatMap(Object.entries).filter(([, value]) => is(value, SQLiteTable)));
}

function describeColumn(column) {
  const type = TYPES[column.getSQLType()];
  const words = [
    `column ${column.name} ${type}`,
    column.notNull && "not null",
    column.primary && type === "bigint" && "identity",
    column.default !== undefined && `default ${column.mapToDriverValue(column.default)}`,
  ];
  return words.filter(Boolean).join(" ");
}

function describeForeignKey(key) {
  const { columns, foreignTable, foreignColumns } = key.reference();
  const actions = Object.entries({ UPDATE: key.onUpdate, DELETE: key.onDelete })
    .filter(([, action]) => action && action !== "no action")
    .map(([event, action]) => ` ON ${event} ${action.toUpperCase()}`);
  const target = `${getTableName(foreignTable)}(${namesOf(foreignColumns)})`;
  return `FOREIGN KEY (${namesOf(columns)}) REFERENCES ${target}${actions.join("")}`;
}

function describeIndex({ config: { name, unique, columns, where } }) {
  return `${unique ? "unique (" : `index ${name} (`}${namesOf(columns)})${where ? " partial" : ""}`;
}

function factsOfTable(table) {
  const { name, columns, primaryKeys, foreignKeys, indexes, uniqueConstraints } = getTableConfig(table);
  const key = primaryKeys[0]?.columns ?? columns.filter(({ primary }) => primary);
  return [
    ...columns.map(describeColumn),
    ...(key.length ? [`PRIMARY KEY (${namesOf(key)})`] : []),
    ...columns.filter(({ isUnique }) => isUnique).map((column) => `unique (${column.name})`),
    ...uniqueConstraints.map((constraint) => `unique (${namesOf(constraint.columns)})`),
    ...foreignKeys.map(describeForeignKey),
    ...indexes.map(describeIndex),
  ].map((fact) => `${name}: ${fact}`);
}

/** A unique constraint and a unique index are the same fact, since PostgreSQL enforces the one through the other. */
const FACTS = `
  select table_name || ': ' || concat_ws(' ', 'column', column_name, data_type, collation_name,
    case when is_nullable = 'NO' then 'not null' end, case when is_identity = 'YES' then 'identity' end,
    'default ' || replace(regexp_replace(column_default, '^''(.*)''::[a-z ]+$', '\\1'), '''''', ''''))
  from information_schema.columns where table_schema = 'teamwright'
  union all
  select replace(conrelid::regclass || ': ' || pg_get_constraintdef(oid), '"', '')
  from pg_constraint where connamespace = 'teamwright'::regnamespace and contype in ('p', 'f')
  union all
  select replace(indrelid::regclass || ': ' || case when indisunique then 'unique' else 'index ' || relname end
    || ' ' || substring(pg_get_indexdef(indexrelid) from '\\(.*?\\)')
    || case when indpred is null then '' else ' partial' end, '"', '')
  from pg_index join pg_class on oid = indexrelid
  where relnamespace = 'teamwright'::regnamespace and not indisprimary`;

/** What the tables have and the database lacks, and the other way round. */
export async function compareWithPostgres(tables, databaseUri) {
  const wanted = Object.values(tables).flatMap(factsOfTable);
  const found = await queryStored({ databaseUri }, FACTS);
  return {
    missing: wanted.filter((fact) => !found.includes(fact)).sort(),
    extra: found.filter((fact) => !wanted.includes(fact)).sort(),
  };
}
