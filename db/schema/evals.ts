// JSON is stored as text.
import { index, integer, primaryKey, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { teams } from "./teams";

const teamId = () =>
  text("team_id")
    .notNull()
    .references(() => teams.id, { onDelete: "cascade" });

export const testSets = sqliteTable(
  "test_sets",
  { id: text().primaryKey(), teamId: teamId(), name: text().notNull(), createdAt: integer("created_at").notNull() },
  (table) => [index("test_sets_of_team").on(table.teamId, table.createdAt)],
);

export const testCases = sqliteTable(
  "test_cases",
  {
    id: text().primaryKey(),
    setId: text("set_id")
      .notNull()
      .references(() => testSets.id, { onDelete: "cascade" }),
    /** It orders the set, and has gaps. */
    position: integer().notNull(),
    /** The case without its state, which is large and which no list shows. */
    content: text().notNull(),
    state: text(),
  },
  (table) => [index("test_cases_of_set").on(table.setId, table.position)],
);

export const evaluations = sqliteTable(
  "evaluations",
  {
    id: text().primaryKey(),
    teamId: teamId(),
    /** `set`: it runs a test set. The tries of the other kinds begin as forks. */
    kind: text().notNull(),
    /** The session that they are forks of. Its deletion deletes them. */
    sessionId: text("session_id"),
    status: text({ enum: ["running", "stopping", "completed", "stopped", "deleting"] }).notNull(),
    /** Why it ends before every try has run. */
    stopReason: text("stop_reason"),
    /** What lists and results show of how it was asked for. */
    outline: text().notNull(),
    /** All that its tries need beside their cases: the pinned teams, the judge and the caller. */
    plan: text().notNull(),
    /** A digest of the request, by which a repeat with the same idempotency key is known. */
    request: text().notNull(),
    finishedTries: integer("finished_tries").notNull().default(0),
    stubbedTools: text("stubbed_tools").notNull().default("[]"),
    /** Of the tries that have ended or were cut off, with their judges and simulated users. */
    tokens: real().notNull().default(0),
    cost: real().notNull().default(0),
    unpricedCalls: integer("unpriced_calls").notNull().default(0),
    /** Only its holder starts and records tries. */
    lease: text(),
    leaseUntil: integer("lease_until"),
    createdAt: integer("created_at").notNull(),
    endedAt: integer("ended_at"),
  },
  (table) => [
    index("evaluations_of_team").on(table.teamId, table.createdAt),
    index("evaluations_of_session").on(table.sessionId),
    index("evaluations_by_status").on(table.status),
  ],
);

const evaluationId = () =>
  text("evaluation_id")
    .notNull()
    .references(() => evaluations.id, { onDelete: "cascade" });

/** The cases as they were when the evaluation began. */
export const evaluationCases = sqliteTable(
  "evaluation_cases",
  {
    evaluationId: evaluationId(),
    number: integer().notNull(),
    /** The case in its set, which may have changed or gone since. */
    caseId: text("case_id"),
    /** A letter for each try, overrulings included, so that rates and the table need not read the tries. */
    verdicts: text().notNull(),
    /** The start of its task, and of its checks in words. */
    title: text().notNull(),
    expected: text().notNull(),
    content: text().notNull(),
    state: text(),
  },
  (table) => [primaryKey({ columns: [table.evaluationId, table.number] })],
);

/** The tries that have ended. */
export const tries = sqliteTable(
  "tries",
  {
    evaluationId: evaluationId(),
    number: integer().notNull(),
    version: integer().notNull(),
    tokens: integer().notNull(),
    cost: real(),
    seconds: real().notNull(),
    result: text().notNull(),
    overruling: text(),
  },
  (table) => [primaryKey({ columns: [table.evaluationId, table.number] })],
);

/** A row is written before its run starts, and finds the run by its idempotency key, so a crash leaves no run unlisted. */
export const tryRuns = sqliteTable(
  "try_runs",
  {
    evaluationId: evaluationId(),
    tryNumber: integer("try_number").notNull(),
    /** The run's place in the try. */
    key: text().notNull(),
    position: integer().notNull(),
    role: text({ enum: ["team", "agent"] }).notNull(),
    idempotencyKey: text("idempotency_key").notNull(),
  },
  (table) => [primaryKey({ columns: [table.evaluationId, table.tryNumber, table.key] })],
);
