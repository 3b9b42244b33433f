import { real, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** The user's own prices, in US dollars per million tokens. `key` is the model's name in lower case. */
export const prices = sqliteTable("prices", {
  key: text().primaryKey(),
  model: text().notNull(),
  input: real().notNull(),
  output: real().notNull(),
  cacheRead: real("cache_read"),
  cacheWrite: real("cache_write"),
});

/** The price list that the user fetched, as JSON. The summary is small, and tells whether the providers have changed. */
export const priceList = sqliteTable("price_list", {
  part: text({ enum: ["providers", "summary"] }).primaryKey(),
  json: text().notNull(),
});
