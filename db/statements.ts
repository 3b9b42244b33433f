import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn, SQLiteInsertValue, SQLiteTable } from "drizzle-orm/sqlite-core";
import { memoizeByObject } from "@/lib/base/memoize";
import type { Transaction } from "./database";

const ROWS_PER_INSERT = 32;
/** For a bound that is not to limit anything. It fits the integer columns of both databases. */
export const LARGEST_INTEGER = 2 ** 31 - 1;

/** `size` is well under the limit on bound values. */
export function inBatches<Item>(items: Item[], size = 500): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Builds a statement once per connection. Building one costs several times as much as running it on SQLite. */
export function prepared<Statement>(
  build: (transaction: Transaction) => Statement,
): (transaction: Transaction) => Statement {
  return memoizeByObject(build);
}

/** A placeholder where Drizzle's types take only SQL, as in the `set` of an update. */
export function given(name: string): SQL {
  return sql`${sql.placeholder(name)}`;
}

/** A prepared insert of any number of rows. A row whose key is there already is left out. */
export function inserter<Table extends SQLiteTable, Field extends keyof Table["$inferSelect"] & string>(
  table: Table,
  fields: Field[],
): (transaction: Transaction, rows: Pick<Table["$inferSelect"], Field>[]) => Promise<void> {
  const placeholders = (_: unknown, row: number) =>
    Object.fromEntries(fields.map((field) => [field, sql.placeholder(field + row)])) as SQLiteInsertValue<Table>;
  const statements = Array.from({ length: ROWS_PER_INSERT + 1 }, (_, length) =>
    prepared((transaction) =>
      transaction.insert(table).values(Array.from({ length }, placeholders)).onConflictDoNothing().prepare(),
    ),
  );
  return async (transaction, rows) => {
    for (const batch of inBatches(rows, ROWS_PER_INSERT)) {
      const values: Record<string, unknown> = {};
      for (const [index, row] of batch.entries()) for (const field of fields) values[field + index] = row[field];
      await statements[batch.length]?.(transaction).run(values);
    }
  };
}

/** The target of an upsert. PostgreSQL wants it without its table's name. */
export function conflictOn(column: SQLiteColumn): SQL {
  return sql`${sql.identifier(column.name)}`;
}
