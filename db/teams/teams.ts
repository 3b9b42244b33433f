import { and, eq, isNotNull, isNull, sql } from "drizzle-orm";
import { type Component, teamName } from "@/lib/config/component";
import { type Consent, extendConsent } from "@/lib/config/consent/consent";
import { type Database, newId, type Transaction } from "../database";
import { teams } from "../schema/teams";
import { prepared } from "../statements";
import { readComponent, readJson } from "../stored-json";
import { releaseUploadsOf } from "../tools/uploads";
import { outlineColumns } from "./team-list";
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

/** Every list carries the name. */
const LONGEST_NAME = 1000;

type Row = typeof teams.$inferSelect;

/** Consent that cannot be read counts as none, so the user is asked again. */
function readConsent(text: string): Consent {
  const value = readJson(text);
  if (value === "all" || value === "trusted") return value;
  return Array.isArray(value) ? value.filter((id) => typeof id === "string") : [];
}

function toStored({ outline: _, outlinedBytes: __, ...row }: Row): StoredTeam {
  return { ...row, component: readComponent(row.component), consent: readConsent(row.consent) };
}

function columnsOf(component: Component, consent: Consent): Pick<Row, "name" | "component" | "consent"> {
  const name = teamName(component).slice(0, LONGEST_NAME).toWellFormed();
  return { name, component: JSON.stringify(component), consent: JSON.stringify(consent) };
}

/** A save also tidies the versions of other teams, so all saves take turns. */
export const TEAMS = "teams";
const isLive = isNull(teams.deletedAt);

/** Part of a transaction on the subject `TEAMS`. */
export async function insertTeamIn(transaction: Transaction, component: Component, consent: Consent): Promise<Team> {
  const now = Date.now();
  const row = { id: newId(), ...columnsOf(component, consent), revision: 1, createdAt: now, updatedAt: now };
  const outline = outlineColumns(component, row.component);
  await transaction
    .insert(teams)
    .values({ ...row, ...outline })
    .run();
  const version = { teamId: row.id, revision: 1, component: row.component, savedAt: now };
  await recordVersion(transaction, { ...version, origin: "created", mayMerge: false });
  return { ...row, component, consent };
}

export async function insertTeam(database: Database, component: Component, consent: Consent): Promise<Team> {
  return database.write(TEAMS, (transaction) => insertTeamIn(transaction, component, consent));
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
  const outline = outlineColumns(component, change.component);
  return database.write(TEAMS, async (transaction) => {
    const [row] = await transaction
      .update(teams)
      .set({ ...change, ...outline })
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

/** `itemsFor` gives the ids of the consent items to add. */
export async function extendTeamConsent(
  database: Database,
  id: string,
  itemsFor: (consent: Consent) => string[],
): Promise<void> {
  await database.write(TEAMS, async (transaction) => {
    const row = await transaction.select({ consent: teams.consent }).from(teams).where(eq(teams.id, id)).get();
    if (!row) return;
    const before = readConsent(row.consent);
    const consent = JSON.stringify(extendConsent(before, itemsFor(before)));
    await transaction.update(teams).set({ consent }).where(eq(teams.id, id)).run();
  });
}

/** Only a deleted team that has no sessions left. Its versions go with it. */
export async function eraseDeletedTeam(database: Database, id: string): Promise<void> {
  await database.write(TEAMS, async (transaction) => {
    await releaseUploadsOf(transaction, id);
    await transaction
      .delete(teams)
      .where(and(eq(teams.id, id), isNotNull(teams.deletedAt)))
      .run();
  });
}

/** A deleted team keeps its row, so that its sessions stay readable and it can be brought back. */
export async function setTeamDeleted(database: Database, id: string, isDeleted: boolean): Promise<boolean> {
  const change = { deletedAt: isDeleted ? Date.now() : null };
  const changed = await database.query((builder) =>
    builder.update(teams).set(change).where(eq(teams.id, id)).returning({ id: teams.id }).all(),
  );
  return changed.length > 0;
}
