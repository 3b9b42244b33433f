import { real, sqliteTable, text } from "drizzle-orm/sqlite-core";

/**
 * The user's own prices, in US dollars per million tokens. `key` is the model's name in lower case. A rate for cached
 * tokens is the `input` of a further row, whose key starts with the rate's name.
 */
export const prices = sqliteTable("prices", {
  key: text().primaryKey(),
  model: text().notNull(),
  input: real().notNull(),
  output: real().notNull(),
});
