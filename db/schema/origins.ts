import { sqliteTable, text } from "drizzle-orm/sqlite-core";

/** What each thing from another program's database became here, so that a second import adds only what is new. */
export const origins = sqliteTable("origins", { key: text().primaryKey(), id: text().notNull() });
