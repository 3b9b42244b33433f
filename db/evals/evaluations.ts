import { and, asc, count, desc, eq, inArray, ne, sql } from "drizzle-orm";
import type { EvaluatedVersion, EvaluationRequest } from "@/lib/config/evals/evaluation";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { TryResult } from "@/lib/config/evals/try-result";
import { NOT_RUN } from "@/lib/config/evals/verdict-letters";
import type { Database } from "../database";
import { assertSession } from "../deletion/visibility";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { evaluationCases, evaluations } from "../schema/evals";
import { inserter } from "../statements";
import { caseColumns, readCase } from "./test-sets";

export type EvaluationStatus = (typeof evaluations.$inferSelect)["status"];

/** What lists and results show of how an evaluation was asked for. */
export interface Outline {
  setId: string | null;
  setName: string;
  caseCount: number;
  versions: EvaluatedVersion[];
  request: EvaluationRequest;
}

export interface StoredEvaluation {
  id: string;
  teamId: string;
  kind: string;
  status: EvaluationStatus;
  stopReason: string | null;
  outline: Outline;
  /** A digest of the request that made it. */
  request: string;
  finishedTries: number;
  stubbedTools: TryResult["stubbedTools"];
  tokens: number;
  cost: number;
  unpricedCalls: number;
  createdAt: number;
  endedAt: number | null;
}

export interface PinnedCase {
  id: string | null;
  case: TestCase;
  title: string;
  expected: string;
}

export interface NewEvaluation extends Pick<StoredEvaluation, "id" | "teamId" | "kind" | "outline" | "request"> {
  sessionId?: string | undefined;
  plan: object;
}

const { id, teamId, kind, status, stopReason, outline, request, finishedTries, stubbedTools } = evaluations;
const { tokens, cost, unpricedCalls, createdAt, endedAt } = evaluations;
const identity = { id, teamId, kind, status, stopReason, outline, request, createdAt, endedAt };
const columns = { ...identity, finishedTries, stubbedTools, tokens, cost, unpricedCalls };

function toStored(row: Pick<typeof evaluations.$inferSelect, keyof typeof columns>): StoredEvaluation {
  return { ...row, outline: JSON.parse(row.outline), stubbedTools: JSON.parse(row.stubbedTools) };
}

const insertCaseRows = inserter(evaluationCases, [
  "evaluationId",
  "number",
  "caseId",
  "verdicts",
  "title",
  "expected",
  "content",
  "state",
]);

/** It does nothing if the id is taken. */
export function insertEvaluation(database: Database, evaluation: NewEvaluation, cases: PinnedCase[]): Promise<void> {
  const verdicts = NOT_RUN.repeat(evaluation.outline.versions.length * evaluation.outline.request.repeats);
  const row = { ...evaluation, outline: JSON.stringify(evaluation.outline), plan: JSON.stringify(evaluation.plan) };
  const caseRows = cases.map(({ id: caseId, case: content, title, expected }, number) => {
    return { evaluationId: row.id, number, caseId, verdicts, title, expected, ...caseColumns(content) };
  });
  return database.write(row.id, async (transaction) => {
    if (row.sessionId) await assertSession(transaction, row.sessionId);
    const added = await transaction
      .insert(evaluations)
      .values({ ...row, status: "running", createdAt: Date.now() })
      .onConflictDoNothing()
      .returning({ id })
      .all();
    if (added.length) await insertCaseRows(transaction, caseRows);
  });
}

/** Also one that is being deleted. */
export async function findEvaluation(database: Database, wanted: string): Promise<StoredEvaluation | undefined> {
  const row = await database.query((builder) => builder.select(columns).from(evaluations).where(eq(id, wanted)).get());
  return row && toStored(row);
}

export async function findPlan<Plan>(database: Database, wanted: string): Promise<Plan | undefined> {
  const row = await database.query((builder) =>
    builder.select({ plan: evaluations.plan }).from(evaluations).where(eq(id, wanted)).get(),
  );
  return row && JSON.parse(row.plan);
}

/** Newest first. */
export async function listEvaluations(
  database: Database,
  filter: { teamId: string; kind: string },
  page: PageRequest,
): Promise<Page<StoredEvaluation>> {
  const isWanted = and(eq(teamId, filter.teamId), eq(kind, filter.kind), ne(status, "deleting"));
  const rows = await database.query((builder) =>
    builder
      .select(columns)
      .from(evaluations)
      .where(and(isWanted, before(page.after, createdAt, id)))
      .orderBy(desc(createdAt), desc(id))
      .limit(page.limit + 1)
      .all(),
  );
  return toPage(rows.map(toStored), page, (one) => ({ time: one.createdAt, id: one.id }));
}

/** Asks whoever drives it to stop. The first reason stays. */
export async function requestStop(database: Database, wanted: string, reason: string): Promise<void> {
  await database.write(wanted, (transaction) =>
    transaction
      .update(evaluations)
      .set({ status: "stopping", stopReason: reason })
      .where(and(eq(id, wanted), eq(status, "running")))
      .run(),
  );
}

/** From here on no caller sees it, and whoever takes its lease removes it. */
export async function requestDeletion(database: Database, wanted: string): Promise<void> {
  await database.write(wanted, (transaction) =>
    transaction.update(evaluations).set({ status: "deleting" }).where(eq(id, wanted)).run(),
  );
}

export interface VerdictCount {
  evaluationId: string;
  verdicts: string;
  cases: number;
}

/** How many cases have each pattern of verdicts. */
export function countVerdicts(database: Database, ids: string[]): Promise<VerdictCount[]> {
  const { evaluationId, verdicts } = evaluationCases;
  return database.query((builder) =>
    builder
      .select({ evaluationId, verdicts, cases: count() })
      .from(evaluationCases)
      .where(inArray(evaluationId, ids))
      .groupBy(evaluationId, verdicts)
      .all(),
  );
}

/** The letters of each case, in order. */
export async function listVerdicts(database: Database, wanted: string): Promise<string[]> {
  const { evaluationId, number, verdicts } = evaluationCases;
  const rows = await database.query((builder) =>
    builder.select({ verdicts }).from(evaluationCases).where(eq(evaluationId, wanted)).orderBy(asc(number)).all(),
  );
  return rows.map((row) => row.verdicts);
}

export function listCaseRows(database: Database, wanted: string, numbers: number[]) {
  const { evaluationId, number, verdicts, title, expected } = evaluationCases;
  return database.query((builder) =>
    builder
      .select({ number, verdicts, title, expected })
      .from(evaluationCases)
      .where(and(eq(evaluationId, wanted), inArray(number, numbers)))
      .orderBy(asc(number))
      .all(),
  );
}

/** The cases from `first` on. */
export async function readPinnedCases(
  database: Database,
  wanted: string,
  { first, limit, hasState }: { first: number; limit: number; hasState: boolean },
): Promise<{ id: string | null; case: TestCase }[]> {
  const { evaluationId, number, caseId, content, state } = evaluationCases;
  const rows = await database.query((builder) =>
    builder
      .select({ caseId, content, state: hasState ? state : sql<null>`null` })
      .from(evaluationCases)
      .where(and(eq(evaluationId, wanted), sql`${number} >= ${first}`))
      .orderBy(asc(number))
      .limit(limit)
      .all(),
  );
  return rows.map((row) => ({ id: row.caseId, case: readCase(row) }));
}
