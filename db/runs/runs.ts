import { and, asc, count, desc, eq, getTableColumns, isNull, max, ne, sql } from "drizzle-orm";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Budget } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import type { Protection, Stub } from "@/lib/config/evals/test-case";
import type { Task } from "@/lib/protocol/messages";
import type { InputRequest, RunOrigin, RunStatus } from "@/lib/protocol/run-events";
import type { Spending } from "@/lib/protocol/spending";
import { type Database, newId, type Transaction } from "../database";
import { assertSession, isVisible } from "../deletion/visibility";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { questions, type RUN_SOURCES, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { given, inserter, prepared } from "../statements";
import { addIdempotencyKey, type IdempotencyKey } from "./idempotency-keys";
import { pack, unpack } from "./texts";
import { usageIn } from "./usage";

export type RunSource = (typeof RUN_SOURCES)[number];

/** A team that played a run's entries up to number `until`, before another took over. */
export interface EarlierTeam {
  team: Component;
  until: number;
}

/** What a run pins when it is accepted. */
export interface RunInput {
  /** With every default written out. */
  team: Component;
  task?: Task | undefined;
  /** The session's inputs, if it has any. */
  inputs?: JsonObject | undefined;
  /** When the run was due or was accepted, in ISO form. A fork and a retry keep it. */
  time?: string | undefined;
  consent: Consent;
  /** Message ids are derived from it, so that a replay gives the same ones. */
  seed: string;
  /** Limits that replace the team's own. */
  budget?: Budget | undefined;
  /** Former and present names of the participants that the starting state may know by the former. */
  renames?: [from: string, to: string][] | undefined;
  /** The team had no limit of its own on turns or messages before its defaults were written out. */
  lacksLimit?: boolean | undefined;
  /** A client is given the answer as it is written, so it includes what a lone agent says before a tool call. */
  isAnswerStreamed?: true | undefined;
  protection?: Protection | undefined;
  /** For a protected fork: what the original's tools answered. */
  recorded?: Stub[] | undefined;
  /** Oldest first. */
  earlierTeams?: EarlierTeam[];
  /** The milliseconds between the inherited entries and the run's own, which its clock leaves out. */
  clockLag?: number;
}

export interface RunOutcome {
  stopReason: string | null;
  error: Failure | null;
  /** The numbers of the result's messages in the journal, where their order is not the journal's. */
  order?: number[] | undefined;
}

/** A run's id with its session's, which is what a write to the run locks. */
export interface RunKey {
  runId: string;
  sessionId: string;
}

export interface Run {
  id: string;
  sessionId: string;
  status: RunStatus;
  teamRevision: number;
  startSnapshot: number | null;
  origin: RunOrigin | null;
  /** A later run has taken over its events and gone on from them. */
  isRetried: boolean;
  outcome: RunOutcome | null;
  pending: InputRequest[];
  source: RunSource;
  caller: string;
  usage: Spending;
  createdAt: number;
  startedAt: number | null;
  endedAt: number | null;
}

const runById = prepared((builder) =>
  builder
    .select(getTableColumns(runs))
    .from(runs)
    .innerJoin(sessions, eq(sessions.id, runs.sessionId))
    .where(and(eq(runs.id, sql.placeholder("id")), isVisible))
    .prepare(),
);

const openQuestions = prepared((builder) =>
  builder
    .select({ request: questions.request })
    .from(questions)
    .where(and(eq(questions.runId, sql.placeholder("id")), isNull(questions.answer)))
    .orderBy(asc(questions.id))
    .prepare(),
);

export async function toRun(transaction: Transaction, row: typeof runs.$inferSelect): Promise<Run> {
  const {
    id,
    sessionId,
    status,
    teamRevision,
    startSnapshot,
    isRetried,
    source,
    caller,
    createdAt,
    startedAt,
    endedAt,
  } = row;
  const open = endedAt ? [] : await openQuestions(transaction).all({ id });
  const pending = open.map(({ request }): InputRequest => JSON.parse(request));
  return {
    id,
    sessionId,
    status,
    teamRevision,
    startSnapshot,
    origin: JSON.parse(row.origin ?? "null"),
    isRetried,
    outcome: JSON.parse(row.outcome ?? "null"),
    pending,
    source,
    caller,
    usage: usageIn(row),
    createdAt,
    startedAt,
    endedAt,
  };
}

/** The team goes as one string, so that the runs of a session share it. */
export function storedInput(input: RunInput): object {
  return { ...input, team: JSON.stringify(input.team) };
}

export async function unpackInput(
  transaction: Transaction,
  row: { sessionId: string; input: string },
): Promise<RunInput> {
  const [input] = await unpack<RunInput & { team: string }>(transaction, row.sessionId, [row.input]);
  return { ...(input as RunInput), team: JSON.parse(input?.team ?? "") };
}

/** What every new run has, however it was asked for. */
export interface Admission {
  source: RunSource;
  caller: string;
  /** For a try: what its new session belongs to. */
  evaluationId?: string | undefined;
  idempotencyKey?: IdempotencyKey | undefined;
  /** The run is refused if this many are queued already. */
  maxQueuedRuns: number;
}

export interface NewRun extends Admission {
  sessionId: string;
  input: RunInput;
  teamRevision: number;
}

const queuedCount = prepared((builder) =>
  builder
    .select({ total: count() })
    .from(runs)
    .where(and(eq(runs.status, "queued"), ne(runs.source, "eval")))
    .prepare(),
);

async function assertRoom(transaction: Transaction, most: number): Promise<void> {
  const { total = 0 } = (await queuedCount(transaction).get()) ?? {};
  if (total < most) return;
  const message = `The queue is full, with ${total} waiting to run; try again in a moment. If it stays full, raise --max-queued-runs or, on PostgreSQL, start a worker.`;
  throw new TeamwrightError("queue_full", message);
}

export function assertQueueHasRoom(database: Database, most: number): Promise<void> {
  return database.query((builder) => assertRoom(builder, most));
}

const lastNumber = prepared((builder) =>
  builder
    .select({ number: max(runs.number) })
    .from(runs)
    .where(eq(runs.sessionId, sql.placeholder("sessionId")))
    .prepare(),
);

async function lastRunNumber(transaction: Transaction, sessionId: string): Promise<number> {
  return (await lastNumber(transaction).get({ sessionId }))?.number ?? 0;
}

/** Sets the session's time of last use, and gives it `title` if it has none yet. */
export const touchSession = prepared((builder) =>
  builder
    .update(sessions)
    .set({ updatedAt: given("now"), title: sql`coalesce(${sessions.title}, ${given("title")})` })
    .where(eq(sessions.id, sql.placeholder("sessionId")))
    .prepare(),
);

const insertRuns = inserter(runs, [
  "id",
  "sessionId",
  "number",
  "status",
  "input",
  "teamRevision",
  "startSnapshot",
  "origin",
  "source",
  "caller",
  "createdAt",
]);

interface AddedRun extends NewRun {
  origin?: RunOrigin;
  startSnapshot?: number | null;
  /** For a session that has none yet. */
  title?: string | null;
}

/** A run whose row was stored ahead, so that its entries could be. Its input is packed. */
export interface Reserved {
  id: string;
  input: string;
}

/** Puts a run at the end of its session's queue. */
export async function addRun(transaction: Transaction, run: AddedRun, reserved?: Reserved): Promise<string> {
  const { sessionId, input, teamRevision, source, caller, origin, startSnapshot = null, title = null } = run;
  await assertSession(transaction, sessionId);
  if (source !== "eval") await assertRoom(transaction, run.maxQueuedRuns);
  const [id, now] = [reserved?.id ?? newId(), Date.now()];
  const [packed = ""] = reserved ? [reserved.input] : await pack(transaction, sessionId, [storedInput(input)]);
  const number = (await lastRunNumber(transaction, sessionId)) + 1;
  const row = {
    sessionId,
    number,
    status: "queued",
    input: packed,
    teamRevision,
    startSnapshot,
    origin: origin ? JSON.stringify(origin) : null,
    source,
    caller,
    createdAt: now,
  } as const;
  if (reserved) await transaction.update(runs).set(row).where(eq(runs.id, id)).run();
  else await insertRuns(transaction, [{ ...row, id }]);
  if (run.idempotencyKey) await addIdempotencyKey(transaction, run.idempotencyKey, id);
  await touchSession(transaction).run({ sessionId, now, title });
  return id;
}

export async function insertRun(database: Database, run: NewRun & Pick<AddedRun, "title">): Promise<string> {
  return database.write(run.sessionId, (transaction) => addRun(transaction, run));
}

export async function findRunInput(database: Database, id: string): Promise<RunInput | undefined> {
  return database.read(async (transaction) => {
    const row = await runById(transaction).get({ id });
    return row && (await unpackInput(transaction, row));
  });
}

export async function findRun(database: Database, id: string): Promise<Run | undefined> {
  return database.read(async (transaction) => {
    const row = await runById(transaction).get({ id });
    return row && (await toRun(transaction, row));
  });
}

/** Newest first. */
export async function listRuns(database: Database, sessionId: string, page: PageRequest): Promise<Page<Run>> {
  return database.read(async (transaction) => {
    const rows = await transaction
      .select()
      .from(runs)
      .where(and(eq(runs.sessionId, sessionId), before(page.after, runs.number, runs.id)))
      .orderBy(desc(runs.number))
      .limit(page.limit + 1)
      .all();
    const { items, next } = toPage(rows, page, (row) => ({ time: row.number, id: row.id }));
    const found: Run[] = [];
    for (const row of items) found.push(await toRun(transaction, row));
    return { items: found, next };
  });
}

/** A waiting run goes back to the queue, for a worker to go on with it or to end it. */
export async function requeueIfWaiting(transaction: Transaction, id: string): Promise<void> {
  await transaction
    .update(runs)
    .set({ status: "queued" })
    .where(and(eq(runs.id, id), eq(runs.status, "waiting")))
    .run();
}
