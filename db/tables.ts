// The tables of `schema/`, read from drizzle-kit's snapshot of the latest migration. The package ships that snapshot,
// so no list of tables is kept by hand.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "@/lib/package-root";

export interface ColumnSchema {
  name: string;
  type: string;
  primaryKey: boolean;
  notNull: boolean;
  /** A string is SQL: a quoted literal, or an expression. */
  default?: string | number | boolean;
  generated?: unknown;
}

/** A unique constraint is listed as a unique index. */
export interface IndexSchema {
  name: string;
  columns: string[];
  isUnique: boolean;
  where?: string;
}

export interface ForeignKeySchema {
  columnsFrom: string[];
  tableTo: string;
  columnsTo: string[];
  onDelete?: string;
  onUpdate?: string;
}

export interface TableSchema {
  name: string;
  columns: Record<string, ColumnSchema>;
  indexes: Record<string, IndexSchema>;
  foreignKeys: Record<string, ForeignKeySchema>;
  compositePrimaryKeys: Record<string, { columns: string[] }>;
  checkConstraints: Record<string, unknown>;
}

export interface SchemaSnapshot {
  tables: Record<string, TableSchema>;
  views: Record<string, unknown>;
  /** The renames since the snapshot before, from the old name to the new. */
  _meta: { tables: Record<string, string>; columns: Record<string, string> };
}

/** Every table, each after those that it refers to. */
export function listTables(migrationsFolder = join(packageRoot(), "db", "migrations")): TableSchema[] {
  const folder = join(migrationsFolder, "meta");
  const snapshots = readdirSync(folder).filter((file) => file.endsWith("_snapshot.json"));
  const { tables }: SchemaSnapshot = JSON.parse(readFileSync(join(folder, ...snapshots.sort().slice(-1)), "utf8"));
  const visited = new Set<string>();
  function withParents(name: string): TableSchema[] {
    const table = tables[name];
    if (!table || visited.has(name)) return [];
    visited.add(name);
    return [...Object.values(table.foreignKeys).flatMap(({ tableTo }) => withParents(tableTo)), table];
  }
  return Object.keys(tables).flatMap(withParents);
}
