import { and, asc, count, desc, eq, isNull, max, sql } from "drizzle-orm";
import type { Budget } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import { type Failure, TeamwrightError } from "@/lib/config/errors";
import type { Task } from "@/lib/config/messages";
import type { Consent } from "@/lib/config/permits";
import type { InputRequest, RunOrigin, RunStatus } from "@/lib/config/run-events";
import { type Database, newId, type Transaction } from "./database";
import { before, type Page, type PageRequest, toPage } from "./paging";
import { questions, runs } from "./schema/runs";
import { sessions } from "./schema/sessions";
import { prepared } from "./statements";
import { pack, unpack } from "./texts";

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
  consent: Consent;
  /** Message ids are derived from it, so that a replay gives the same ones. */
  seed: string;
  /** Limits that replace the team's own. */
  budget?: Budget | undefined;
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

/** A run, with the subject under which it is written. */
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
  createdAt: number;
  endedAt: number | null;
}

async function toRun(transaction: Transaction, row: typeof runs.$inferSelect): Promise<Run> {
  const { id, sessionId, status, teamRevision, startSnapshot, isRetried, createdAt, endedAt } = row;
  const open = endedAt
    ? []
    : await transaction
        .select()
        .from(questions)
        .where(and(eq(questions.runId, id), isNull(questions.answer)))
        .orderBy(asc(questions.id))
        .all();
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
    createdAt,
    endedAt,
  };
}

/** The team goes as one string, so that the runs of a session share it. */
export async function unpackInput(
  transaction: Transaction,
  row: { sessionId: string; input: string },
): Promise<RunInput> {
  const [input] = await unpack<RunInput & { team: string }>(transaction, row.sessionId, [row.input]);
  return { ...(input as RunInput), team: JSON.parse(input?.team ?? "") };
}

export interface NewRun {
  sessionId: string;
  input: RunInput;
  teamRevision: number;
  /** It is refused if this many runs are queued already. */
  maxQueuedRuns: number;
}

const queuedCount = prepared((builder) =>
  builder.select({ total: count() }).from(runs).where(eq(runs.status, "queued")).prepare(),
);

async function assertRoom(transaction: Transaction, most: number): Promise<void> {
  const { total = 0 } = (await queuedCount(transaction).get()) ?? {};
  if (total < most) return;
  const message = `The queue is full, with ${total} waiting to run; try again in a moment, or raise --max-queued-runs.`;
  throw new TeamwrightError("queue_full", message);
}

export async function lastRunNumber(transaction: Transaction, sessionId: string): Promise<number> {
  const last = await transaction
    .select({ number: max(runs.number) })
    .from(runs)
    .where(eq(runs.sessionId, sessionId))
    .get();
  return last?.number ?? 0;
}

/** Puts a run at the end of its session's queue. */
export async function addRun(
  transaction: Transaction,
  { input, origin, maxQueuedRuns, ...run }: NewRun & { origin?: RunOrigin; startSnapshot?: number | null },
): Promise<string> {
  await assertRoom(transaction, maxQueuedRuns);
  const [id, now] = [newId(), Date.now()];
  const [packed = ""] = await pack(transaction, run.sessionId, [{ ...input, team: JSON.stringify(input.team) }]);
  const number = (await lastRunNumber(transaction, run.sessionId)) + 1;
  await transaction
    .insert(runs)
    .values({ ...run, id, number, status: "queued", input: packed, origin: JSON.stringify(origin), createdAt: now })
    .run();
  await transaction.update(sessions).set({ updatedAt: now }).where(eq(sessions.id, run.sessionId)).run();
  return id;
}

/** `title` is for a session that has none yet. */
export async function insertRun(
  database: Database,
  { title, ...run }: NewRun & { title: string | null },
): Promise<string> {
  return database.write(run.sessionId, async (transaction) => {
    await transaction
      .update(sessions)
      .set({ title: sql`coalesce(${sessions.title}, ${title})` })
      .where(eq(sessions.id, run.sessionId))
      .run();
    return addRun(transaction, run);
  });
}

export async function findRunInput(database: Database, id: string): Promise<RunInput | undefined> {
  return database.read(async (transaction) => {
    const row = await transaction.select().from(runs).where(eq(runs.id, id)).get();
    return row && (await unpackInput(transaction, row));
  });
}

export async function findRun(database: Database, id: string): Promise<Run | undefined> {
  return database.read(async (transaction) => {
    const row = await transaction.select().from(runs).where(eq(runs.id, id)).get();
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
