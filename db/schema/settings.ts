import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const secrets = sqliteTable("secrets", {
  name: text().primaryKey(),
  encrypted: text("sealed").notNull(),
  updatedAt: integer("updated_at").notNull(),
});

/** The names that the studio has given to keys which it moved out of documents. A row outlives its secret, so no name is given twice. */
export const generatedSecrets = sqliteTable("generated_secrets", {
  name: text().primaryKey(),
  /** It is never deleted for being unused: the user has set its value, or a served file holds it. */
  isKept: integer("is_kept", { mode: "boolean" }).notNull(),
  unusedSince: integer("unused_since"),
});

/** What a model server has shown that it needs. An empty `model` stands for all the models at that address. */
export const habits = sqliteTable(
  "habits",
  { address: text().notNull(), model: text().notNull(), habit: text().notNull() },
  (table) => [primaryKey({ columns: [table.address, table.model, table.habit] })],
);

/** Hosts on a private network that a model may choose, as `host` or `host:port`. */
export const allowedHosts = sqliteTable("allowed_hosts", { host: text().primaryKey() });
