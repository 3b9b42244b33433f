// The queue of files that are to be removed. See the table `removals`.
import { and, eq, lte, sql } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { removals } from "../schema/files";
import { conflictOn, prepared } from "../statements";

export type Removal = typeof removals.$inferSelect;

/** It takes the place of an earlier one for the same thing. */
export async function addRemoval(transaction: Transaction, removal: Removal): Promise<void> {
  const target = [conflictOn(removals.kind), conflictOn(removals.id)];
  await transaction
    .insert(removals)
    .values(removal)
    .onConflictDoUpdate({ target, set: { dueAt: removal.dueAt } })
    .run();
}

export function insertRemoval(database: Database, removal: Removal): Promise<void> {
  return database.query((builder) => addRemoval(builder, removal));
}

const due = prepared((builder) =>
  builder
    .select()
    .from(removals)
    .where(lte(removals.dueAt, sql.placeholder("now")))
    .prepare(),
);

export function listDueRemovals(database: Database): Promise<Removal[]> {
  return database.query((builder) => due(builder).all({ now: Date.now() }));
}

export async function deleteRemoval(database: Database, { kind, id, dueAt }: Removal): Promise<void> {
  const isSame = and(eq(removals.kind, kind), eq(removals.id, id), eq(removals.dueAt, dueAt));
  await database.query((builder) => builder.delete(removals).where(isSame).run());
}
