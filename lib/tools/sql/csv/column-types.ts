export interface Column {
  name: string;
  type: "INTEGER" | "REAL" | "TEXT";
  values: (string | number | null)[];
}

/** What a column's cells turned out to be. Without `values` they stay as written, and `note` says why. */
export type Reading = Partial<Omit<Column, "name">> & { note?: string };
