import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const teams = sqliteTable(
  "teams",
  {
    id: text().primaryKey(),
    name: text().notNull(),
    component: text().notNull(),
    /** Rises with each save, so that a stale editor cannot overwrite a newer one. */
    revision: integer().notNull(),
    consent: text().notNull(),
    createdAt: integer("created_at").notNull(),
    updatedAt: integer("updated_at").notNull(),
    deletedAt: integer("deleted_at"),
  },
  (table) => [index("teams_recent").on(table.updatedAt, table.id)],
);
