import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** Models, agents, tools and other components that are kept for reuse. */
export const libraryParts = sqliteTable("library_parts", {
  id: text().primaryKey(),
  name: text().notNull(),
  component: text().notNull(),
  usedAt: integer("used_at").notNull(),
  /** A deleted model keeps its row, from which the teams that linked to it take their own copy. */
  deletedAt: integer("deleted_at"),
});

export const galleries = sqliteTable("galleries", {
  id: text().primaryKey(),
  /** Of the content, so that a gallery which is added twice is stored once. */
  digest: text().notNull().unique(),
  /** The address that it was fetched from. */
  source: text(),
  content: text().notNull(),
  addedAt: integer("added_at").notNull(),
});
