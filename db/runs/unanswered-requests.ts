import { and, desc, eq, gte, lt } from "drizzle-orm";
import type { Database } from "../database";
import { unansweredRequests as unanswered } from "../schema/runs";

/** Also forgets those that were lost before `since`. */
export async function addUnansweredRequest(
  database: Database,
  { request, runId, since }: { request: string; runId: string; since: number },
): Promise<void> {
  await database.write(request, async (transaction) => {
    await transaction.delete(unanswered).where(lt(unanswered.lostAt, since)).run();
    await transaction.insert(unanswered).values({ request, runId, lostAt: Date.now() }).onConflictDoNothing().run();
  });
}

/** The run of such a request that was lost since then. Each run is given to one caller. */
export function takeUnansweredRequest(database: Database, request: string, since: number): Promise<string | undefined> {
  return database.write(request, async (transaction) => {
    const found = await transaction
      .select({ runId: unanswered.runId })
      .from(unanswered)
      .where(and(eq(unanswered.request, request), gte(unanswered.lostAt, since)))
      .orderBy(desc(unanswered.lostAt))
      .get();
    if (found) await transaction.delete(unanswered).where(eq(unanswered.runId, found.runId)).run();
    return found?.runId;
  });
}

export async function isUnanswered(database: Database, runId: string): Promise<boolean> {
  return Boolean(
    await database.query((builder) => builder.select().from(unanswered).where(eq(unanswered.runId, runId)).get()),
  );
}
