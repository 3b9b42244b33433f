import { and, desc, eq, getTableColumns, isNull, notLike, or } from "drizzle-orm";
import type { RunStatus } from "@/lib/protocol/run-events";
import type { Database } from "../database";
import { isVisible } from "../deletion/visibility";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { type Run, type RunSource, toRun } from "./runs";

export interface RunFilter {
  teamId?: string | undefined;
  status?: RunStatus | undefined;
  source?: RunSource | undefined;
}

/** Newest first, over all sessions. A fork's copies of earlier runs are left out. */
export async function listAllRuns(
  database: Database,
  { teamId, status, source }: RunFilter,
  page: PageRequest,
): Promise<Page<Run & { teamId: string }>> {
  return database.read(async (transaction) => {
    const rows = await transaction
      .select({ ...getTableColumns(runs), teamId: sessions.teamId })
      .from(runs)
      .innerJoin(sessions, eq(sessions.id, runs.sessionId))
      .where(
        and(
          isVisible,
          or(isNull(runs.origin), notLike(runs.origin, '%"kind":"copy"%')),
          teamId === undefined ? undefined : eq(sessions.teamId, teamId),
          status && eq(runs.status, status),
          source && eq(runs.source, source),
          before(page.after, runs.createdAt, runs.id),
        ),
      )
      .orderBy(desc(runs.createdAt), desc(runs.id))
      .limit(page.limit + 1)
      .all();
    const { items, next } = toPage(rows, page, (row) => ({ time: row.createdAt, id: row.id }));
    const found = [];
    for (const row of items) found.push({ ...(await toRun(transaction, row)), teamId: row.teamId });
    return { items: found, next };
  });
}
