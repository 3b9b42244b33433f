import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { teams } from "./teams";

export const sessions = sqliteTable(
  "sessions",
  {
    id: text().primaryKey(),
    teamId: text("team_id")
      .notNull()
      .references(() => teams.id),
    title: text(),
    /** The JSON of what it was given when it started, if anything. */
    inputs: text(),
    createdAt: integer("created_at").notNull(),
    updatedAt: integer("updated_at").notNull(),
    /** Set while it is being copied or deleted. Nothing shows it then, and any process removes it after this time. */
    hiddenUntil: integer("hidden_until"),
    /** The evaluation or proof that it is a try of. Such a session is in no list, and opens only by its address. */
    evaluationId: text("evaluation_id"),
    /** Each of its runs is kept from acting on the world, as the one before was. */
    isProtected: integer("is_protected", { mode: "boolean" }).notNull().default(false),
  },
  (table) => [
    index("sessions_listed").on(table.updatedAt, table.id).where(sql`evaluation_id is null`),
    index("sessions_listed_of_team").on(table.teamId, table.updatedAt).where(sql`evaluation_id is null`),
    index("sessions_of_evaluation").on(table.evaluationId).where(sql`evaluation_id is not null`),
    index("sessions_of_team").on(table.teamId, table.updatedAt),
    index("sessions_hidden").on(table.hiddenUntil).where(sql`hidden_until is not null`),
  ],
);

export const sessionId = () =>
  text("session_id")
    .notNull()
    .references(() => sessions.id, { onDelete: "cascade" });

/** Each long string of a session, once, as JSON under its hash: the string, or the hashes of its pieces. */
export const texts = sqliteTable(
  "texts",
  { sessionId: sessionId(), hash: text().notNull(), value: text().notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.hash] })],
);

/** The times that a session's state was replaced from outside a run. */
export const replacements = sqliteTable(
  "state_replacements",
  { sessionId: sessionId(), cause: text({ enum: ["reset", "upload"] }).notNull(), at: integer().notNull() },
  (table) => [index("state_replacements_of_session").on(table.sessionId)],
);

/** A session's state after each run, as a packed difference from the one before. */
export const snapshots = sqliteTable(
  "snapshots",
  { sessionId: sessionId(), number: integer().notNull(), delta: text().notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.number] })],
);
