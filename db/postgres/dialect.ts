// The queries are built with Drizzle's SQLite builder, whose SQL is PostgreSQL's too but for what is changed here.
import { getTableColumns, type SQL, sql } from "drizzle-orm";
import { SQLiteAsyncDialect, type SQLiteInsertConfig } from "drizzle-orm/sqlite-core";
import { type RemoteCallback, SQLiteRemoteSession, SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import type pg from "pg";

class PostgresDialect extends SQLiteAsyncDialect {
  override escapeParam(index: number): string {
    return `$${index + 1}`;
  }

  /** SQLite numbers a row whose integer key is null; PostgreSQL is asked with `default`. */
  override buildInsertQuery(insert: SQLiteInsertConfig): SQL {
    const { id } = getTableColumns(insert.table);
    const isNumbered = id?.primary && id.dataType === "number";
    if (!isNumbered || !Array.isArray(insert.values)) return super.buildInsertQuery(insert);
    return super.buildInsertQuery({ ...insert, values: insert.values.map((row) => ({ id: sql`default`, ...row })) });
  }
}

const dialect = new PostgresDialect();

/** PostgreSQL's text cannot hold U+0000. JSON has it escaped, so this changes only names, titles and passages. */
function storable(value: unknown): unknown {
  return typeof value === "string" && value.includes("\0") ? value.replaceAll("\0", "\uFFFD") : value;
}

export function builderOn(client: pg.ClientBase): SqliteRemoteDatabase {
  const execute: RemoteCallback = async (text, values, method) => {
    const { rows } = await client.query<unknown[]>({ text, values: values.map(storable), rowMode: "array" });
    return { rows: method === "get" ? (rows[0] as unknown[]) : rows };
  };
  return new SqliteRemoteDatabase("async", dialect, new SQLiteRemoteSession(execute, dialect, undefined), undefined);
}
