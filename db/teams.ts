import { and, desc, eq, isNull, sql } from "drizzle-orm";
import { type Component, teamName } from "@/lib/config/component";
import type { Consent } from "@/lib/config/permits";
import { type Database, newId } from "./database";
import { before, type Page, type PageRequest, toPage } from "./paging";
import { teams } from "./schema/teams";

export interface Team {
  id: string;
  name: string;
  component: Component;
  revision: number;
  consent: Consent;
  createdAt: number;
  updatedAt: number;
}

function toTeam({ deletedAt: _, ...row }: typeof teams.$inferSelect): Team {
  return { ...row, component: JSON.parse(row.component), consent: JSON.parse(row.consent) };
}

const isLive = isNull(teams.deletedAt);

export async function insertTeam(database: Database, component: Component, consent: Consent): Promise<Team> {
  const now = Date.now();
  const row = { name: teamName(component), component: JSON.stringify(component), consent: JSON.stringify(consent) };
  return toTeam(
    database
      .insert(teams)
      .values({ id: newId(), ...row, revision: 1, createdAt: now, updatedAt: now })
      .returning()
      .get(),
  );
}

export async function findTeam(database: Database, id: string): Promise<Team | undefined> {
  const row = database
    .select()
    .from(teams)
    .where(and(eq(teams.id, id), isLive))
    .get();
  return row && toTeam(row);
}

export async function listTeams(database: Database, page: PageRequest): Promise<Page<Team>> {
  const rows = database
    .select()
    .from(teams)
    .where(and(isLive, before(page.after, teams.updatedAt, teams.id)))
    .orderBy(desc(teams.updatedAt), desc(teams.id))
    .limit(page.limit + 1)
    .all();
  return toPage(rows.map(toTeam), page, (team) => ({ time: team.updatedAt, id: team.id }));
}

interface TeamUpdate {
  id: string;
  /** The revision that the change was made to. */
  revision: number;
  component: Component;
  consent: Consent;
}

/** Undefined when the team has moved past `revision`, or is gone. */
export async function updateTeam(
  database: Database,
  { id, revision, component, consent }: TeamUpdate,
): Promise<Team | undefined> {
  const [row] = database
    .update(teams)
    .set({
      name: teamName(component),
      component: JSON.stringify(component),
      consent: JSON.stringify(consent),
      revision: sql`${teams.revision} + 1`,
      updatedAt: Date.now(),
    })
    .where(and(eq(teams.id, id), eq(teams.revision, revision), isLive))
    .returning()
    .all();
  return row && toTeam(row);
}

export async function setTeamConsent(database: Database, id: string, consent: Consent): Promise<void> {
  database
    .update(teams)
    .set({ consent: JSON.stringify(consent) })
    .where(eq(teams.id, id))
    .run();
}

/** A deleted team keeps its row, so that its sessions stay readable and it can be brought back. */
export async function setTeamDeleted(database: Database, id: string, isDeleted: boolean): Promise<boolean> {
  return (
    database
      .update(teams)
      .set({ deletedAt: isDeleted ? Date.now() : null })
      .where(eq(teams.id, id))
      .run().changes > 0
  );
}
