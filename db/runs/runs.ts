import { and, asc, desc, eq, getTableColumns, isNull, sql } from "drizzle-orm";
import type { Failure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Budget } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import type { Protection, Stub } from "@/lib/config/evals/test-case";
import type { Task } from "@/lib/protocol/messages";
import type { InputRequest, RunOrigin, RunStatus } from "@/lib/protocol/run-events";
import type { Spending } from "@/lib/protocol/spending";
import type { Database, Transaction } from "../database";
import { isVisible } from "../deletion/visibility";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { questions, type RUN_SOURCES, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { prepared } from "../statements";
import { unpack } from "./texts";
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
