import { eq } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { Database, Transaction } from "../database";
import { idempotencyKeys } from "../schema/runs";

export interface IdempotencyKey {
  /** A hash of the caller and the key that it chose. */
  key: string;
  /** A hash of what was asked, by which a repeat is told from another request. */
  request: string;
}

/** Throws if the key is taken, so that the transaction stores no second run. */
export async function addIdempotencyKey(transaction: Transaction, key: IdempotencyKey, runId: string): Promise<void> {
  const added = await transaction
    .insert(idempotencyKeys)
    .values({ ...key, runId })
    .onConflictDoNothing()
    .returning({ runId: idempotencyKeys.runId })
    .get();
  if (!added) throw new TeamwrightError("conflict", "Another request has this Idempotency-Key; send this one again.");
}

export function findIdempotencyKey(
  database: Database,
  key: string,
): Promise<(IdempotencyKey & { runId: string }) | undefined> {
  return database.query((builder) => builder.select().from(idempotencyKeys).where(eq(idempotencyKeys.key, key)).get());
}
