// A proof or a search is an evaluation of one case, each of whose versions is a fork of one session.
import { and, desc, eq, lte, ne } from "drizzle-orm";
import type { Fix, Proof, Step } from "@/lib/config/evals/proof";
import type { Database } from "../database";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { evaluations, tryRuns } from "../schema/evals";
import { idempotencyKeys, runs } from "../schema/runs";
import type { Outline } from "./evaluations";

export interface ProofOutline extends Outline, Pick<Proof, "runId" | "fix"> {
  /** Where each version forks. */
  points: { after: number; label: string }[];
  stepKinds: Step["kind"][];
  /** Why the change cannot show from that step. */
  warning?: string | undefined;
}

const { id, sessionId, status, createdAt, outline } = evaluations;

/** Newest first. */
export async function listProofIds(database: Database, session: string, page: PageRequest): Promise<Page<string>> {
  const rows = await database.query((builder) =>
    builder
      .select({ id, time: createdAt })
      .from(evaluations)
      .where(and(eq(sessionId, session), ne(status, "deleting"), before(page.after, createdAt, id)))
      .orderBy(desc(createdAt), desc(id))
      .limit(page.limit + 1)
      .all(),
  );
  const { items, next } = toPage(rows, page, (row) => row);
  return { items: items.map((row) => row.id), next };
}

/** The run and those before it in its session, newest first. */
export function listRunIdsUpTo(database: Database, last: { id: string; sessionId: string }): Promise<string[]> {
  return database.read(async (transaction) => {
    const own = await transaction.select({ number: runs.number }).from(runs).where(eq(runs.id, last.id)).get();
    const rows = await transaction
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.sessionId, last.sessionId), lte(runs.number, own?.number ?? 0)))
      .orderBy(desc(runs.number))
      .all();
    return [last.id, ...rows.slice(1).map((row) => row.id)];
  });
}

/** The session of each try that has begun. */
export function listTrySessions(database: Database, evaluationId: string, session?: string) {
  const isOfSession = session === undefined ? undefined : eq(runs.sessionId, session);
  return database.query((builder) =>
    builder
      .selectDistinct({ number: tryRuns.tryNumber, sessionId: runs.sessionId })
      .from(tryRuns)
      .innerJoin(idempotencyKeys, eq(idempotencyKeys.key, tryRuns.idempotencyKey))
      .innerJoin(runs, eq(runs.id, idempotencyKeys.runId))
      .where(and(eq(tryRuns.evaluationId, evaluationId), eq(tryRuns.role, "team"), isOfSession))
      .all(),
  );
}

export async function noteApplied(database: Database, proofId: string, applied: Fix["applied"]): Promise<void> {
  await database.write(proofId, async (transaction) => {
    const row = await transaction.select({ outline }).from(evaluations).where(eq(id, proofId)).get();
    if (!row) return;
    const stored: ProofOutline = JSON.parse(row.outline);
    const text = JSON.stringify({ ...stored, fix: { ...stored.fix, applied } });
    await transaction.update(evaluations).set({ outline: text }).where(eq(id, proofId)).run();
  });
}
