// JSON is stored as text. Columns marked "packed" hold JSON whose long strings are references into `texts`.
import { index, integer, primaryKey, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sessionId } from "./sessions";

export const RUN_STATUSES = ["queued", "running", "waiting", "completed", "failed", "stopped"] as const;
/** Where a run was asked for: in the studio's pages, by a program, or by an evaluation. */
export const RUN_SOURCES = ["studio", "api", "eval"] as const;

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
    /** How many processes in a row have died or frozen while they held it, with no step finished in between. */
    crashes: integer().notNull().default(0),
    outcome: text(),
    source: text({ enum: RUN_SOURCES }).notNull().default("studio"),
    caller: text().notNull().default("owner"),
    promptTokens: integer("prompt_tokens").notNull().default(0),
    completionTokens: integer("completion_tokens").notNull().default(0),
    modelCalls: integer("model_calls").notNull().default(0),
    unpricedCalls: integer("unpriced_calls").notNull().default(0),
    estimatedCalls: integer("estimated_calls").notNull().default(0),
    /** US dollars, for the calls whose price is known. */
    cost: real().notNull().default(0),
    createdAt: integer("created_at").notNull(),
    /** When its turn came. */
    startedAt: integer("started_at"),
    endedAt: integer("ended_at"),
  },
  (table) => [
    index("runs_of_session").on(table.sessionId, table.number),
    index("runs_by_status").on(table.status, table.createdAt),
    index("runs_recent").on(table.createdAt, table.id),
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

/** It is apart from the run's row, which a fork copies. */
export const idempotencyKeys = sqliteTable(
  "idempotency_keys",
  { key: text().primaryKey(), request: text().notNull(), runId: runId() },
  (table) => [index("idempotency_keys_of_run").on(table.runId)],
);

/** A run whose client lost its connection before it had the answer, and may send the same request again. */
export const unansweredRequests = sqliteTable(
  "unanswered_requests",
  { runId: runId().primaryKey(), request: text().notNull(), lostAt: integer("lost_at").notNull() },
  (table) => [index("unanswered_requests_by_request").on(table.request)],
);
