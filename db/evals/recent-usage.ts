import { and, desc, eq, inArray, isNull, sql } from "drizzle-orm";
import type { Database } from "../database";
import { isVisible } from "../deletion/visibility";
import { runs } from "../schema/runs";
import { sessions } from "../schema/sessions";

const MOST = 50;

/** What the completed runs of a team's latest sessions took, newest first. A fork has paid for only a part of its run. */
export function listRecentUsage(database: Database, teamId: string) {
  const { id, teamRevision, cost, unpricedCalls } = runs;
  const tokens = sql`${runs.promptTokens} + ${runs.completionTokens}`.mapWith(Number);
  return database.query((builder) => {
    const latest = builder
      .select({ id: sessions.id })
      .from(sessions)
      .where(and(eq(sessions.teamId, teamId), isNull(sessions.evaluationId), isVisible))
      .orderBy(desc(sessions.updatedAt))
      .limit(MOST);
    return builder
      .select({ id, teamRevision, tokens, cost, unpricedCalls })
      .from(runs)
      .where(and(inArray(runs.sessionId, latest), eq(runs.status, "completed"), isNull(runs.origin)))
      .orderBy(desc(runs.createdAt))
      .limit(MOST)
      .all();
  });
}
