// The sums in a run's row, which let a list or a chart read no journal. They count the run's own calls, not inherited ones.
import { and, eq, notExists, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { type Spending, spendingOf } from "@/lib/protocol/spending";
import type { Transaction } from "../database";
import { entries, runs } from "../schema/runs";
import { given, prepared } from "../statements";

const COLUMNS = ["promptTokens", "completionTokens", "modelCalls", "unpricedCalls", "estimatedCalls", "cost"] as const;

type UsageColumns = Record<(typeof COLUMNS)[number], number>;

export function usageColumnsOf(events: (StoredEvent | null)[]): UsageColumns {
  const { prompt_tokens, completion_tokens, calls, unpriced_calls, estimated_calls = 0, cost = 0 } = spendingOf(events);
  return {
    promptTokens: prompt_tokens,
    completionTokens: completion_tokens,
    modelCalls: calls,
    unpricedCalls: unpriced_calls,
    estimatedCalls: estimated_calls,
    cost,
  };
}

export function usageIn(row: UsageColumns): Spending {
  const { promptTokens, completionTokens, modelCalls, unpricedCalls, estimatedCalls, cost } = row;
  const isUnknown = modelCalls > 0 && unpricedCalls === modelCalls;
  return {
    prompt_tokens: promptTokens,
    completion_tokens: completionTokens,
    calls: modelCalls,
    unpriced_calls: unpricedCalls,
    ...(estimatedCalls > 0 && { estimated_calls: estimatedCalls }),
    ...(!isUnknown && { cost }),
  };
}

const addUnlessStored = prepared((builder) => {
  const plus = (name: string, column: SQLiteColumn) => [name, sql`${column} + ${given(name)}`];
  const isEntry = and(eq(entries.runId, runs.id), eq(entries.seq, sql.placeholder("seq")));
  const isNew = notExists(builder.select({ seq: entries.seq }).from(entries).where(isEntry));
  return builder
    .update(runs)
    .set(Object.fromEntries(COLUMNS.map((name) => plus(name, runs[name]))))
    .where(and(eq(runs.id, sql.placeholder("runId")), isNew))
    .prepare();
});

/** Call it before the entries are inserted. One that is stored already, by a commit whose answer was lost, is not counted again. */
export async function addUsage(
  transaction: Transaction,
  runId: string,
  added: { seq: number; event: StoredEvent | null }[],
): Promise<void> {
  for (const { seq, event } of added) {
    if (event?.type !== "ModelCallFinished" || !event.usage) continue;
    await addUnlessStored(transaction).run({ runId, seq, ...usageColumnsOf([event]) });
  }
}
