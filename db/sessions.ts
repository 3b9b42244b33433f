import { and, desc, eq, sql } from "drizzle-orm";
import type { RunStatus } from "@/lib/config/run-events";
import { type Database, newId } from "./database";
import { before, type Page, type PageRequest, toPage } from "./paging";
import { runs } from "./schema/runs";
import { sessions } from "./schema/sessions";
import { teams } from "./schema/teams";

export interface Session {
  id: string;
  teamId: string;
  teamName: string;
  title: string | null;
  /** Of the run whose turn it is, else of the last one; null before the first. */
  status: RunStatus | null;
  createdAt: number;
  updatedAt: number;
}

const status = sql<RunStatus | null>`(
  select ${runs.status} from ${runs} where ${runs.sessionId} = ${sessions.id}
  order by case when ${runs.endedAt} is null then ${runs.number} else 1000000000 - ${runs.number} end limit 1)`;

function selectSessions(database: Database) {
  const { id, teamId, title, createdAt, updatedAt } = sessions;
  return database
    .select({ id, teamId, teamName: teams.name, title, status, createdAt, updatedAt })
    .from(sessions)
    .innerJoin(teams, eq(teams.id, teamId));
}

export async function insertSession(database: Database, teamId: string, title: string | null): Promise<string> {
  const [id, now] = [newId(), Date.now()];
  database.insert(sessions).values({ id, teamId, title, createdAt: now, updatedAt: now }).run();
  return id;
}

export async function findSession(database: Database, id: string): Promise<Session | undefined> {
  return selectSessions(database).where(eq(sessions.id, id)).get();
}

export async function listSessions(database: Database, page: PageRequest, teamId?: string): Promise<Page<Session>> {
  const rows = selectSessions(database)
    .where(
      and(
        teamId === undefined ? undefined : eq(sessions.teamId, teamId),
        before(page.after, sessions.updatedAt, sessions.id),
      ),
    )
    .orderBy(desc(sessions.updatedAt), desc(sessions.id))
    .limit(page.limit + 1)
    .all();
  return toPage(rows, page, (session) => ({ time: session.updatedAt, id: session.id }));
}

export async function renameSession(database: Database, id: string, title: string): Promise<void> {
  database.update(sessions).set({ title }).where(eq(sessions.id, id)).run();
}

/** Its runs, journal, snapshots and texts go with it. */
export async function deleteSession(database: Database, id: string): Promise<void> {
  database.delete(sessions).where(eq(sessions.id, id)).run();
}
