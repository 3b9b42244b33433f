import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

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
    /** What lists show of the component, so that they need not read it. */
    outline: text(),
    /** The component's size when the outline was made. If that differs, another program has written it since. */
    outlinedBytes: integer("outlined_bytes"),
  },
  (table) => [index("teams_recent").on(table.updatedAt, table.id)],
);

/**
 * What made a version: the builder, a save over whatever was there, or going back to an earlier one. An `unsaved` one was
 * never the team: it holds the edits that a builder had not saved when it restored a version.
 */
export const VERSION_ORIGINS = ["created", "edited", "replaced", "restored", "unsaved"] as const;

/** Every version, the present one included, so that a team whose own row is damaged can be recovered. */
export const teamVersions = sqliteTable(
  "team_versions",
  {
    teamId: text("team_id")
      .notNull()
      .references(() => teams.id, { onDelete: "cascade" }),
    revision: integer().notNull(),
    component: text().notNull(),
    origin: text({ enum: VERSION_ORIGINS }).notNull(),
    /** The open builder that saved it. Only its own later edits may take the version's place. */
    editor: text(),
    /** When the burst of edits that it ends began. */
    startedAt: integer("started_at").notNull(),
    savedAt: integer("saved_at").notNull(),
    /** When a later save in the same burst took its place. It is dropped soon after, unless a run has used it. */
    supersededAt: integer("superseded_at"),
  },
  (table) => [
    primaryKey({ columns: [table.teamId, table.revision] }),
    index("team_versions_superseded").on(table.supersededAt),
  ],
);
