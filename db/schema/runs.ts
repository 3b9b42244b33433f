// JSON is stored as text. Columns marked "packed" hold JSON whose long strings are references into `texts`.
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sessionId } from "./sessions";

export const RUN_STATUSES = ["queued", "running", "waiting", "completed", "failed", "stopped"] as const;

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
    /** The session's latest snapshot when it ended. */
    endSnapshot: integer("end_snapshot"),
    /** The run whose first entries it has taken over. */
    origin: text(),
    isRetried: integer("is_retried", { mode: "boolean" }).notNull().default(false),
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
