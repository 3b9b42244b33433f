import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const apiKeys = sqliteTable("api_keys", {
  id: text().primaryKey(),
  name: text().notNull(),
  /** SHA-256 of the key, which is itself not stored. */
  hash: text().notNull().unique(),
  /** The key's last characters, by which its owner knows it. */
  ending: text().notNull(),
  createdAt: integer("created_at").notNull(),
  usedAt: integer("used_at"),
});
