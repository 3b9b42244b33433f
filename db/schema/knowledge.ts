import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { Embedding } from "@/lib/config/connections/embedding";

export const collections = sqliteTable("collections", {
  id: text().primaryKey(),
  name: text().notNull().unique(),
  embedding: text({ mode: "json" }).$type<Embedding>().notNull(),
  /** The length of its vectors, once it has one. */
  dimensions: integer(),
  /** Why indexing stopped. */
  failure: text(),
  /** When a process last worked on its index. */
  indexedAt: integer("indexed_at").notNull(),
  /** After a change of model, the passages up to this id still have the stage that they reached with the old one. */
  staleUpTo: integer("stale_up_to"),
});

/** A file, or a heading under which entries are written, in which case it has no hash. */
export const sources = sqliteTable(
  "sources",
  {
    id: text().primaryKey(),
    collectionId: text("collection_id")
      .notNull()
      .references(() => collections.id, { onDelete: "cascade" }),
    name: text().notNull(),
    hash: text(),
    pages: integer(),
    notes: text({ mode: "json" }).$type<string[]>().notNull(),
    createdAt: integer("created_at").notNull(),
    /** Set while its passages are being stored or removed, when nobody sees it. From this time on it may be removed. */
    hiddenUntil: integer("hidden_until"),
  },
  (table) => [uniqueIndex("sources_by_name").on(table.collectionId, table.name)],
);

/** How far a passage has come. Indexing is whatever is left to do here, so any process can take it up. */
export const STAGE = { stored: 0, worded: 1, done: 2, refused: 3 } as const;

export const passages = sqliteTable(
  "passages",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    collectionId: text("collection_id").notNull(),
    sourceId: text("source_id")
      .notNull()
      .references(() => sources.id, { onDelete: "cascade" }),
    page: integer(),
    content: text().notNull(),
    stage: integer().notNull().default(STAGE.stored),
    /** At the stage `refused`, what the embedding server said. */
    refusal: text(),
  },
  (table) => [
    index("passages_by_stage").on(table.collectionId, table.stage),
    index("passages_by_source").on(table.sourceId, table.stage),
  ],
);
