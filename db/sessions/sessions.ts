import { and, desc, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { JsonObject } from "@/lib/base/json";
import { handedOverBy } from "@/lib/protocol/handoff-reason";
import type { RunOrigin, RunStatus } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction } from "../database";
import { isVisible } from "../deletion/visibility";
import { before, type Page, type PageRequest, toPage } from "../paging";
import type { RunOutcome } from "../runs/runs";
import { runs } from "../schema/runs";
import { replacements, sessions } from "../schema/sessions";
import { teams } from "../schema/teams";
import { prepared } from "../statements";

export interface Session {
  id: string;
  teamId: string;
  teamName: string;
  /** Of the team as it is now. */
  teamRevision: number;
  title: string | null;
  /** What it was given when it started, with the defaults of that time. */
  inputs: JsonObject;
  /** Of the run whose turn it is, else of the last one; null before the first. */
  status: RunStatus | null;
  /** A run waits for a person, or the last one ended by handing the conversation to them. */
  isWaiting: boolean;
  /** The session that this is a fork of, which may have been deleted since. */
  forkedFrom: string | null;
  /** The evaluation or proof that it is a try of. Only that adds runs to it, and no list shows it. */
  evaluationId: string | null;
  /** Its runs call no tool that may act on the world. */
  isProtected: boolean;
  createdAt: number;
  updatedAt: number;
}

const isListed = isNull(sessions.evaluationId);

interface SessionRow extends Omit<Session, "isWaiting" | "forkedFrom" | "inputs"> {
  inputs: string | null;
  outcome: string | null;
  origin: string | null;
  replacedAt: number | null;
}

/** A column of the run whose turn it is, else of the last one. */
function ofCurrentRun<Value>(column: SQLiteColumn): SQL<Value | null> {
  return sql`(
    select ${column} from ${runs} where ${runs.sessionId} = ${sessions.id}
    order by case when ${runs.endedAt} is null then ${runs.number} else 1000000000 - ${runs.number} end limit 1)`;
}

function sessionsWhere(transaction: Transaction, condition: SQL | undefined, limit: number) {
  const { id, teamId, title, createdAt, updatedAt } = sessions;
  return transaction
    .select({
      id,
      teamId,
      teamName: teams.name,
      teamRevision: teams.revision,
      title,
      inputs: sessions.inputs,
      evaluationId: sessions.evaluationId,
      isProtected: sessions.isProtected,
      status: ofCurrentRun<RunStatus>(runs.status),
      outcome: ofCurrentRun<string>(runs.outcome),
      origin: sql<string | null>`(
        select ${runs.origin} from ${runs}
        where ${runs.sessionId} = ${sessions.id} and ${runs.origin} like '%"kind":"fork"%' limit 1)`,
      replacedAt: sql<number | null>`(
        select max(${replacements.at}) from ${replacements} where ${replacements.sessionId} = ${sessions.id})`,
      createdAt,
      updatedAt,
    })
    .from(sessions)
    .innerJoin(teams, eq(teams.id, teamId))
    .where(and(condition, isVisible))
    .orderBy(desc(updatedAt), desc(id))
    .limit(limit)
    .prepare();
}

function toSession({ outcome, origin, replacedAt, ...session }: SessionRow): Session {
  const stopReason = outcome && (JSON.parse(outcome) as RunOutcome).stopReason;
  const isHandedOver = handedOverBy(stopReason) !== undefined && replacedAt !== session.updatedAt;
  const forkedFrom = origin && (JSON.parse(origin) as RunOrigin).sessionId;
  return {
    ...session,
    inputs: JSON.parse(session.inputs ?? "{}"),
    isWaiting: session.status === "waiting" || isHandedOver,
    forkedFrom,
  };
}

async function selectSessions(transaction: Transaction, condition: SQL | undefined, limit: number): Promise<Session[]> {
  return (await sessionsWhere(transaction, condition, limit).all()).map(toSession);
}

const sessionById = prepared((builder) => sessionsWhere(builder, eq(sessions.id, sql.placeholder("id")), 1));

export async function sessionsWithIds(transaction: Transaction, ids: string[]): Promise<Map<string, Session>> {
  const found = await selectSessions(transaction, inArray(sessions.id, ids), ids.length);
  return new Map(found.map((session) => [session.id, session]));
}

export type NewSession = Pick<Session, "teamId" | "inputs"> &
  Partial<Pick<Session, "title" | "evaluationId" | "isProtected">>;

export async function insertSession(database: Database, { inputs, ...session }: NewSession): Promise<string> {
  const [id, now] = [newId(), Date.now()];
  await database.query((builder) =>
    builder
      .insert(sessions)
      .values({ ...session, id, inputs: JSON.stringify(inputs), createdAt: now, updatedAt: now })
      .run(),
  );
  return id;
}

export async function findSession(database: Database, id: string): Promise<Session | undefined> {
  const row = await database.query((builder) => sessionById(builder).get({ id }));
  return row && toSession(row);
}

export async function listSessions(database: Database, page: PageRequest, teamId?: string): Promise<Page<Session>> {
  const isOfTeam = teamId === undefined ? undefined : eq(sessions.teamId, teamId);
  const isOnPage = before(page.after, sessions.updatedAt, sessions.id);
  const rows = await database.query((builder) =>
    selectSessions(builder, and(isListed, isOfTeam, isOnPage), page.limit + 1),
  );
  return toPage(rows, page, (session) => ({ time: session.updatedAt, id: session.id }));
}

/** Some of the sessions of a team, its tries among them, or of an evaluation. */
export async function listSomeSessionIds(
  database: Database,
  of: { teamId: string } | { evaluationId: string },
): Promise<string[]> {
  const belongs = "teamId" in of ? eq(sessions.teamId, of.teamId) : eq(sessions.evaluationId, of.evaluationId);
  const rows = await database.query((builder) =>
    builder.select({ id: sessions.id }).from(sessions).where(and(belongs, isVisible)).limit(100).all(),
  );
  return rows.map(({ id }) => id);
}

export async function renameSession(database: Database, id: string, title: string): Promise<void> {
  await database.query((builder) => builder.update(sessions).set({ title }).where(eq(sessions.id, id)).run());
}
