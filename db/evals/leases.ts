// An evaluation is driven by whoever holds its lease.
import { and, eq, inArray, isNull, lt, or } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { LeaseLostError } from "../runs/leases";
import { evaluations } from "../schema/evals";
import type { EvaluationStatus } from "./evaluations";

export interface EvaluationLease {
  id: string;
  token: string;
}

const { id, status, lease, leaseUntil } = evaluations;
const isUnfinished = inArray(status, ["running", "stopping", "deleting"]);

export const holds = (held: EvaluationLease) => and(eq(id, held.id), eq(lease, held.token));

export async function assertLease(transaction: Transaction, held: EvaluationLease): Promise<EvaluationStatus> {
  const row = await transaction.select({ status }).from(evaluations).where(holds(held)).get();
  if (!row) throw new LeaseLostError();
  return row.status;
}

/** The evaluations that need a driver, whether or not they have one. */
export function listUnfinished(database: Database) {
  return database.query((builder) =>
    builder.select({ id, lease, leaseUntil }).from(evaluations).where(isUnfinished).all(),
  );
}

/** It takes a lease that is free or has lapsed, or else `abandoned`, whose holder is known to be dead. */
export async function takeLease(
  database: Database,
  wanted: EvaluationLease,
  { until, abandoned }: { until: number; abandoned?: string | undefined },
): Promise<boolean> {
  const isFree = or(isNull(lease), lt(leaseUntil, Date.now()), abandoned ? eq(lease, abandoned) : undefined);
  const taken = await database.write(wanted.id, (transaction) =>
    transaction
      .update(evaluations)
      .set({ lease: wanted.token, leaseUntil: until })
      .where(and(eq(id, wanted.id), isUnfinished, isFree))
      .returning({ id })
      .all(),
  );
  return taken.length > 0;
}

/** Undefined if the lease is lost. */
export async function renewLease(
  database: Database,
  held: EvaluationLease,
  until: number,
): Promise<EvaluationStatus | undefined> {
  const [row] = await database.write(held.id, (transaction) =>
    transaction.update(evaluations).set({ leaseUntil: until }).where(holds(held)).returning({ status }).all(),
  );
  return row?.status;
}

export async function releaseLease(database: Database, held: EvaluationLease): Promise<void> {
  await database.write(held.id, (transaction) =>
    transaction.update(evaluations).set({ lease: null, leaseUntil: null }).where(holds(held)).run(),
  );
}

/** Gives it its last status, and returns that. One that is being deleted stays so. */
export function endEvaluation(
  database: Database,
  held: EvaluationLease,
  totalTries: number,
): Promise<EvaluationStatus> {
  return database.write(held.id, async (transaction) => {
    if ((await assertLease(transaction, held)) === "deleting") return "deleting";
    const row = await transaction
      .select({ tries: evaluations.finishedTries })
      .from(evaluations)
      .where(holds(held))
      .get();
    const end =
      row?.tries === totalTries
        ? ({ status: "completed", stopReason: null } as const)
        : ({ status: "stopped" } as const);
    await transaction
      .update(evaluations)
      .set({ ...end, endedAt: Date.now(), lease: null, leaseUntil: null })
      .where(holds(held))
      .run();
    return end.status;
  });
}

/** Its cases and tries go with it. */
export async function eraseEvaluation(database: Database, held: EvaluationLease): Promise<void> {
  await database.write(held.id, (transaction) => transaction.delete(evaluations).where(holds(held)).run());
}
