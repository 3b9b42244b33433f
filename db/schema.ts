// JSON is stored as text. Columns marked "packed" hold JSON whose long strings are references into `texts`.
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const RUN_STATUSES = ["queued", "running", "waiting", "completed", "failed", "stopped"] as const;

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
  },
  (table) => [index("teams_recent").on(table.updatedAt, table.id)],
);

export const sessions = sqliteTable(
  "sessions",
  {
    id: text().primaryKey(),
    teamId: text("team_id")
      .notNull()
      .references(() => teams.id),
    title: text(),
    createdAt: integer("created_at").notNull(),
    updatedAt: integer("updated_at").notNull(),
  },
  (table) => [
    index("sessions_recent").on(table.updatedAt, table.id),
    index("sessions_of_team").on(table.teamId, table.updatedAt),
  ],
);

const sessionId = () =>
  text("session_id")
    .notNull()
    .references(() => sessions.id, { onDelete: "cascade" });

/** Each long string of a session, once, as a JSON string under its hash. */
export const texts = sqliteTable(
  "texts",
  { sessionId: sessionId(), hash: text().notNull(), value: text().notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.hash] })],
);

/** A session's state after each run, as a packed difference from the one before. */
export const snapshots = sqliteTable(
  "snapshots",
  { sessionId: sessionId(), number: integer().notNull(), delta: text().notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.number] })],
);

export const runs = sqliteTable(
  "runs",
  {
    id: text().primaryKey(),
    sessionId: sessionId(),
    /** Its place among the session's runs, which take turns. */
    number: integer().notNull(),
    status: text({ enum: RUN_STATUSES }).notNull(),
    /** Packed: the pinned team, the task and the consent. */
    input: text().notNull(),
    teamRevision: integer("team_revision").notNull(),
    /** The snapshot that it starts from, pinned when its turn comes. 0 is a fresh team. */
    startSnapshot: integer("start_snapshot"),
    stopRequested: integer("stop_requested", { mode: "boolean" }).notNull().default(false),
    lease: text(),
    leaseUntil: integer("lease_until"),
    outcome: text(),
    createdAt: integer("created_at").notNull(),
    endedAt: integer("ended_at"),
  },
  (table) => [
    index("runs_of_session").on(table.sessionId, table.number),
    index("runs_by_status").on(table.status, table.createdAt),
  ],
);

const runId = () =>
  text("run_id")
    .notNull()
    .references(() => runs.id, { onDelete: "cascade" });

/** The journal. `event` is what clients see, `record` what only replay needs; both are packed. */
export const entries = sqliteTable(
  "entries",
  { runId: runId(), seq: integer().notNull(), key: text().notNull(), event: text(), record: text() },
  (table) => [primaryKey({ columns: [table.runId, table.seq] })],
);

/** What a run has asked of a person. It is apart from the journal because the answer comes without the run's lease. */
export const questions = sqliteTable(
  "questions",
  { runId: runId(), id: text().notNull(), request: text().notNull(), answer: text(), deadline: integer() },
  (table) => [primaryKey({ columns: [table.runId, table.id] }), index("questions_by_deadline").on(table.deadline)],
);

export const secrets = sqliteTable("secrets", {
  name: text().primaryKey(),
  sealed: text().notNull(),
  updatedAt: integer("updated_at").notNull(),
});

/** What a model server has shown that it needs. An empty `model` stands for all the models at that address. */
export const habits = sqliteTable(
  "habits",
  { address: text().notNull(), model: text().notNull(), habit: text().notNull() },
  (table) => [primaryKey({ columns: [table.address, table.model, table.habit] })],
);

/** Hosts on a private network that a model may choose, as `host` or `host:port`. */
export const allowedHosts = sqliteTable("allowed_hosts", { host: text().primaryKey() });
