import { and, asc, between, count, eq, isNull, sql } from "drizzle-orm";
import type { Overruling, TryDetails } from "@/lib/config/evals/evaluation";
import type { TryResult, Verdict } from "@/lib/config/evals/try-result";
import { LETTERS, type TryCounts, tryPlace } from "@/lib/config/evals/verdict-letters";
import type { Database, Transaction } from "../database";
import { isVisible } from "../deletion/visibility";
import { evaluationCases, evaluations, tries, tryRuns } from "../schema/evals";
import { idempotencyKeys, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { assertLease, type EvaluationLease } from "./leases";

export interface Spent {
  tokens: number;
  cost: number;
  unpricedCalls: number;
}

export interface StoredTry {
  number: number;
  result: TryResult;
  overruling: Overruling | null;
}

const isTry = (evaluationId: string, number: number) =>
  and(eq(tries.evaluationId, evaluationId), eq(tries.number, number));

async function setVerdict(
  transaction: Transaction,
  { id, number, counts }: { id: string; number: number; counts: TryCounts },
  verdict: Verdict,
): Promise<void> {
  const place = tryPlace(number, counts);
  const at = place.version * counts.repeats + place.repeat;
  const isCase = and(eq(evaluationCases.evaluationId, id), eq(evaluationCases.number, place.case));
  const row = await transaction.select({ letters: evaluationCases.verdicts }).from(evaluationCases).where(isCase).get();
  const verdicts = `${row?.letters.slice(0, at)}${LETTERS[verdict]}${row?.letters.slice(at + 1)}`;
  await transaction.update(evaluationCases).set({ verdicts }).where(isCase).run();
}

/** It is safe to repeat. */
export function recordTry(
  database: Database,
  lease: EvaluationLease,
  ended: { number: number; counts: TryCounts; result: TryResult; spent: Spent },
): Promise<void> {
  const { number, counts, result, spent } = ended;
  const { tokens, cost = null, seconds } = result;
  const row = { evaluationId: lease.id, number, version: tryPlace(number, counts).version, tokens, cost, seconds };
  return database.write(lease.id, async (transaction) => {
    await assertLease(transaction, lease);
    const added = await transaction
      .insert(tries)
      .values({ ...row, result: JSON.stringify(result) })
      .onConflictDoNothing()
      .returning({ number: tries.number })
      .all();
    if (!added.length) return;
    await setVerdict(transaction, { id: lease.id, number, counts }, result.verdict);
    const isThis = eq(evaluations.id, lease.id);
    const before = await transaction.select({ tools: evaluations.stubbedTools }).from(evaluations).where(isThis).get();
    const tools: TryResult["stubbedTools"] = [...JSON.parse(before?.tools ?? "[]"), ...result.stubbedTools];
    const distinct = new Map(tools.map((tool) => [`${tool.source} ${tool.name}`, tool]));
    await transaction
      .update(evaluations)
      .set({
        finishedTries: sql`${evaluations.finishedTries} + 1`,
        stubbedTools: JSON.stringify([...distinct.values()]),
        tokens: sql`${evaluations.tokens} + ${spent.tokens}`,
        cost: sql`${evaluations.cost} + ${spent.cost}`,
        unpricedCalls: sql`${evaluations.unpricedCalls} + ${spent.unpricedCalls}`,
      })
      .where(isThis)
      .run();
  });
}

/** For an evaluation whose tries were cut off. */
export async function setSpent(database: Database, lease: EvaluationLease): Promise<void> {
  await database.write(lease.id, async (transaction) => {
    await assertLease(transaction, lease);
    const sum = (expression: unknown) => sql`coalesce(sum(${expression}), 0)`.mapWith(Number);
    const spent = await transaction
      .select({
        tokens: sum(sql`${runs.promptTokens} + ${runs.completionTokens}`),
        cost: sum(runs.cost),
        unpricedCalls: sum(runs.unpricedCalls),
      })
      .from(tryRuns)
      .innerJoin(idempotencyKeys, eq(idempotencyKeys.key, tryRuns.idempotencyKey))
      .innerJoin(runs, eq(runs.id, idempotencyKeys.runId))
      .where(eq(tryRuns.evaluationId, lease.id))
      .get();
    if (spent) await transaction.update(evaluations).set(spent).where(eq(evaluations.id, lease.id)).run();
  });
}

/** Null takes the overruling back. False if the try has not ended. */
export function overruleTry(
  database: Database,
  place: { id: string; number: number; counts: TryCounts },
  overruling: Overruling | null,
): Promise<boolean> {
  return database.write(place.id, async (transaction) => {
    const [row] = await transaction
      .update(tries)
      .set({ overruling: overruling && JSON.stringify(overruling) })
      .where(isTry(place.id, place.number))
      .returning({ result: tries.result })
      .all();
    if (row) await setVerdict(transaction, place, (overruling ?? JSON.parse(row.result)).verdict);
    return row !== undefined;
  });
}

/** Those that have ended, from number `first` to `last`. */
export async function listTries(database: Database, id: string, first: number, last: number): Promise<StoredTry[]> {
  const { evaluationId, number, result, overruling } = tries;
  const rows = await database.query((builder) =>
    builder
      .select({ number, result, overruling })
      .from(tries)
      .where(and(eq(evaluationId, id), between(number, first, last)))
      .orderBy(asc(number))
      .all(),
  );
  return rows.map((row) => ({
    ...row,
    result: JSON.parse(row.result),
    overruling: JSON.parse(row.overruling ?? "null"),
  }));
}

export interface VersionTotals {
  version: number;
  tries: number;
  overruled: number;
  /** The means of a try. `cost` is null if no try has one. */
  tokens: number;
  cost: number | null;
  seconds: number;
}

export function totalsByVersion(database: Database, id: string): Promise<VersionTotals[]> {
  const mean = (column: unknown) => sql`avg(${column})`.mapWith(Number);
  return database.query((builder) =>
    builder
      .select({
        version: tries.version,
        tries: count(),
        overruled: count(tries.overruling),
        tokens: mean(tries.tokens),
        cost: mean(tries.cost),
        seconds: mean(tries.seconds),
      })
      .from(tries)
      .where(eq(tries.evaluationId, id))
      .groupBy(tries.version)
      .all(),
  );
}

export type TryRun = Omit<typeof tryRuns.$inferInsert, "evaluationId" | "position">;

const isOfTry = (id: string, number: number) => and(eq(tryRuns.evaluationId, id), eq(tryRuns.tryNumber, number));

/** Notes a run that is about to start, and gives the evaluation's status. */
export function noteTryRun(database: Database, lease: EvaluationLease, run: TryRun) {
  return database.write(lease.id, async (transaction) => {
    const status = await assertLease(transaction, lease);
    const earlier = await transaction
      .select({ position: count() })
      .from(tryRuns)
      .where(isOfTry(lease.id, run.tryNumber))
      .get();
    const row = { position: 0, ...earlier, ...run, evaluationId: lease.id };
    await transaction.insert(tryRuns).values(row).onConflictDoNothing().run();
    return status;
  });
}

function selectRuns(builder: Transaction) {
  return builder
    .select({ id: runs.id, sessionId: runs.sessionId, key: tryRuns.key, role: tryRuns.role })
    .from(tryRuns)
    .innerJoin(idempotencyKeys, eq(idempotencyKeys.key, tryRuns.idempotencyKey))
    .innerJoin(runs, eq(runs.id, idempotencyKeys.runId))
    .innerJoin(sessions, and(eq(sessions.id, runs.sessionId), isVisible));
}

export function listTryRuns(database: Database, id: string, number: number): Promise<TryDetails["runs"]> {
  return database.query((builder) =>
    selectRuns(builder).where(isOfTry(id, number)).orderBy(asc(tryRuns.position)).all(),
  );
}

export function listUnendedRuns(database: Database, id: string): Promise<TryDetails["runs"]> {
  return database.query((builder) =>
    selectRuns(builder)
      .where(and(eq(tryRuns.evaluationId, id), isNull(runs.endedAt)))
      .all(),
  );
}

/** What the runs of the tries that have not ended have taken so far. */
export function listSpentUnderWay(
  database: Database,
  id: string,
): Promise<(Spent & { tryNumber: number; runId: string })[]> {
  const tokens = sql`${runs.promptTokens} + ${runs.completionTokens}`.mapWith(Number);
  return database.query((builder) =>
    builder
      .select({
        tryNumber: tryRuns.tryNumber,
        runId: runs.id,
        tokens,
        cost: runs.cost,
        unpricedCalls: runs.unpricedCalls,
      })
      .from(tryRuns)
      .innerJoin(idempotencyKeys, eq(idempotencyKeys.key, tryRuns.idempotencyKey))
      .innerJoin(runs, eq(runs.id, idempotencyKeys.runId))
      .leftJoin(tries, and(eq(tries.evaluationId, tryRuns.evaluationId), eq(tries.number, tryRuns.tryNumber)))
      .where(and(eq(tryRuns.evaluationId, id), isNull(tries.number)))
      .all(),
  );
}
