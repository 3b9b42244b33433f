// The words themselves are in a table that each database's migration makes by hand, with its triggers.
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sessionId } from "./sessions";

/** Where each row of the index comes from: an event of a run or, with an empty `runId`, the session's title. */
export const searchPlaces = sqliteTable(
  "search_places",
  { id: integer().primaryKey(), sessionId: sessionId(), runId: text("run_id").notNull(), seq: integer().notNull() },
  (table) => [index("search_places_of_session").on(table.sessionId, table.runId)],
);

/**
 * What the index lacks: a run's entries after `after`, or the title. Triggers fill it, whoever writes.
 * On PostgreSQL, where writers overlap with the indexer, its key is a serial number and each write adds a row.
 */
export const searchBacklog = sqliteTable(
  "search_backlog",
  { sessionId: sessionId(), runId: text("run_id").notNull(), after: integer().notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.runId] })],
);
