import { and, desc, eq, inArray, isNotNull, isNull, like, type SQL, sql } from "drizzle-orm";
import { type Component, teamName } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import { type Database, newId } from "../database";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { teams } from "../schema/teams";
import { inBatches, prepared } from "../statements";
import { readComponent, readJson } from "../stored-json";
import { type NewVersion, recordVersion } from "./team-versions";

export interface Team {
  id: string;
  name: string;
  component: Component;
  revision: number;
  consent: Consent;
  createdAt: number;
  updatedAt: number;
}

/** A team in any state. It has no component if what is stored cannot be read as one. */
export interface StoredTeam extends Omit<Team, "component"> {
  component: Component | undefined;
  deletedAt: number | null;
}

type Row = typeof teams.$inferSelect;

/** Consent that cannot be read counts as none, so the user is asked again. */
function readConsent(text: string): Consent {
  const value = readJson(text);
  if (value === "all" || value === "trusted") return value;
  return Array.isArray(value) ? value.filter((id) => typeof id === "string") : [];
}

function toStored(row: Row): StoredTeam {
  return { ...row, component: readComponent(row.component), consent: readConsent(row.consent) };
}

function columnsOf(component: Component, consent: Consent): Pick<Row, "name" | "component" | "consent"> {
  return { name: teamName(component), component: JSON.stringify(component), consent: JSON.stringify(consent) };
}

/** A save also tidies the versions of other teams, so all saves take turns. */
const TEAMS = "teams";
const isLive = isNull(teams.deletedAt);

export async function insertTeam(database: Database, component: Component, consent: Consent): Promise<Team> {
  const now = Date.now();
  const row = { id: newId(), ...columnsOf(component, consent), revision: 1, createdAt: now, updatedAt: now };
  await database.write(TEAMS, async (transaction) => {
    await transaction.insert(teams).values(row).run();
    const version = { teamId: row.id, revision: 1, component: row.component, savedAt: now };
    await recordVersion(transaction, { ...version, origin: "created", mayMerge: false });
  });
  return { ...row, component, consent };
}

const byId = prepared((builder) =>
  builder
    .select()
    .from(teams)
    .where(eq(teams.id, sql.placeholder("id")))
    .prepare(),
);

export async function findTeam(database: Database, id: string): Promise<StoredTeam | undefined> {
  const row = await database.query((builder) => byId(builder).get({ id }));
  return row && toStored(row);
}

/** The component's text as it is stored, readable or not. */
export async function findTeamText(database: Database, id: string): Promise<string | undefined> {
  return (
    await database.query((builder) =>
      builder.select({ text: teams.component }).from(teams).where(eq(teams.id, id)).get(),
    )
  )?.text;
}

export interface TeamFilter {
  isDeleted?: boolean | undefined;
  /** Part of the name, in either case. */
  search?: string | undefined;
}

function caseless(text: string): string {
  return text.toLowerCase().toUpperCase().normalize();
}

/** The latest to be edited, or deleted, first. */
export async function listTeams(
  database: Database,
  page: PageRequest,
  { isDeleted, search }: TeamFilter = {},
): Promise<Page<StoredTeam>> {
  const time = isDeleted ? teams.deletedAt : teams.updatedAt;
  const isListed = and(isDeleted ? isNotNull(teams.deletedAt) : isLive, before(page.after, time, teams.id));
  const order = [desc(time), desc(teams.id)];
  const rows = await database.read(async (transaction) => {
    const select = (condition: SQL | undefined) =>
      transaction
        .select()
        .from(teams)
        .where(condition)
        .orderBy(...order)
        .limit(page.limit + 1)
        .all();
    if (!search) return select(isListed);
    // The databases know the cases of different letters, so names are compared here.
    const names = await transaction
      .select({ id: teams.id, name: teams.name })
      .from(teams)
      .where(isListed)
      .orderBy(...order)
      .all();
    const wanted = caseless(search);
    const ids = names.filter(({ name }) => caseless(name).includes(wanted)).map(({ id }) => id);
    const found: Row[] = [];
    for (const batch of inBatches(ids.slice(0, page.limit + 1)))
      found.push(...(await select(inArray(teams.id, batch))));
    return found;
  });
  return toPage(rows.map(toStored), page, (team) => ({ time: team.deletedAt ?? team.updatedAt, id: team.id }));
}

/** The teams whose JSON has this id anywhere in it. */
export async function listTeamsMentioning(database: Database, id: string): Promise<StoredTeam[]> {
  return (
    await database.query((builder) =>
      builder
        .select()
        .from(teams)
        .where(and(isLive, like(teams.component, `%${id}%`)))
        .orderBy(desc(teams.updatedAt))
        .all(),
    )
  ).map(toStored);
}

interface TeamUpdate extends Pick<NewVersion, "origin" | "editor" | "mayMerge"> {
  id: string;
  /** The revision that the change was made to. */
  revision: number;
  component: Component;
  consent: Consent;
  /** Goes into the history only, as the version before this one. */
  unsaved?: Component | undefined;
}

/** Undefined when the team has moved past `revision`, or is gone. */
export async function updateTeam(
  database: Database,
  { id, revision, component, consent, unsaved, ...history }: TeamUpdate,
): Promise<Team | undefined> {
  const change = { ...columnsOf(component, consent), revision: revision + (unsaved ? 2 : 1), updatedAt: Date.now() };
  return database.write(TEAMS, async (transaction) => {
    const [row] = await transaction
      .update(teams)
      .set(change)
      .where(and(eq(teams.id, id), eq(teams.revision, revision), isLive))
      .returning({ createdAt: teams.createdAt })
      .all();
    if (!row) return undefined;
    const version = { teamId: id, revision: change.revision, component: change.component, savedAt: change.updatedAt };
    if (unsaved) {
      const kept = { ...version, revision: revision + 1, component: JSON.stringify(unsaved) };
      await recordVersion(transaction, { ...kept, origin: "unsaved", mayMerge: false });
    }
    await recordVersion(transaction, { ...version, ...history });
    return { id, ...row, ...change, component, consent };
  });
}

export async function setTeamConsent(database: Database, id: string, consent: Consent): Promise<void> {
  await database.query((builder) =>
    builder
      .update(teams)
      .set({ consent: JSON.stringify(consent) })
      .where(eq(teams.id, id))
      .run(),
  );
}

/** Only a deleted team that has no sessions left. Its versions go with it. */
export async function eraseDeletedTeam(database: Database, id: string): Promise<void> {
  await database.query((builder) =>
    builder
      .delete(teams)
      .where(and(eq(teams.id, id), isNotNull(teams.deletedAt)))
      .run(),
  );
}

/** A deleted team keeps its row, so that its sessions stay readable and it can be brought back. */
export async function setTeamDeleted(database: Database, id: string, isDeleted: boolean): Promise<boolean> {
  const change = { deletedAt: isDeleted ? Date.now() : null };
  const changed = await database.query((builder) =>
    builder.update(teams).set(change).where(eq(teams.id, id)).returning({ id: teams.id }).all(),
  );
  return changed.length > 0;
}
