// Lists of teams read each one's outline, and never its config.

import { setImmediate } from "node:timers/promises";
import { and, desc, eq, inArray, isNotNull, isNull, like, or, type SQL, sql } from "drizzle-orm";
import { isObject } from "@/lib/base/json";
import { normalized } from "@/lib/base/normalize";
import { type Component, isComponent } from "@/lib/config/component";
import { type Outline, outlineOf } from "@/lib/config/outline";
import type { Database } from "../database";
import { before, type Page, type PageRequest, toPage } from "../paging";
import { teams } from "../schema/teams";
import { inBatches } from "../statements";
import { readComponent, readJson } from "../stored-json";

export interface ListedTeam {
  id: string;
  name: string;
  revision: number;
  /** A damaged team has none. */
  outline: Outline | undefined;
  createdAt: number;
  updatedAt: number;
  deletedAt: number | null;
}

export interface TeamFilter {
  isDeleted?: boolean | undefined;
  /** Part of the name, in either case. */
  search?: string | undefined;
}

/** `text` is the component as it is stored. */
export function outlineColumns(
  component: Component | undefined,
  text: string,
): { outline: string; outlinedBytes: number } {
  return { outline: JSON.stringify(component ? outlineOf(component) : null), outlinedBytes: Buffer.byteLength(text) };
}

const { id, name, revision, createdAt, updatedAt, deletedAt } = teams;
/** Both databases know a text's size without reading it. */
const isStale = sql`coalesce(${teams.outlinedBytes}, -1) <> octet_length(${teams.component})`;
const outline = sql<string | null>`case when ${isStale} then null else ${teams.outline} end`;
const columns = { id, name, revision, createdAt, updatedAt, deletedAt, outline };

type Row = Omit<ListedTeam, "outline"> & { outline: string | null };

/** For a team that an earlier release saved, or that was changed from outside. */
async function renewOutline(database: Database, row: Row): Promise<string> {
  await setImmediate();
  const isSame = and(eq(id, row.id), eq(revision, row.revision));
  const stored = await database.query((builder) =>
    builder.select({ text: teams.component }).from(teams).where(eq(id, row.id)).get(),
  );
  const text = stored?.text ?? "";
  const change = outlineColumns(readComponent(text), text);
  await database.query((builder) => builder.update(teams).set(change).where(isSame).run());
  return change.outline;
}

async function toListed(database: Database, rows: Row[]): Promise<ListedTeam[]> {
  const listed: ListedTeam[] = [];
  for (const row of rows) {
    const value = readJson(row.outline ?? (await renewOutline(database, row)));
    const isWhole = isObject(value) && isComponent(value.component);
    listed.push({ ...row, outline: isWhole ? (value as unknown as Outline) : undefined });
  }
  return listed;
}

function caseless(text: string): string {
  return normalized(text.toLowerCase().toUpperCase());
}

/** The latest to be edited, or deleted, first. */
export async function listTeams(
  database: Database,
  page: PageRequest,
  { isDeleted, search }: TeamFilter = {},
): Promise<Page<ListedTeam>> {
  const time = isDeleted ? deletedAt : updatedAt;
  const isListed = and(isDeleted ? isNotNull(deletedAt) : isNull(deletedAt), before(page.after, time, id));
  const order = [desc(time), desc(id)];
  const rows = await database.read(async (transaction) => {
    const select = (condition: SQL | undefined) =>
      transaction
        .select(columns)
        .from(teams)
        .where(condition)
        .orderBy(...order)
        .limit(page.limit + 1)
        .all();
    if (!search) return select(isListed);
    // The databases know the cases of different letters, so names are compared here.
    const names = await transaction
      .select({ id, name })
      .from(teams)
      .where(isListed)
      .orderBy(...order)
      .all();
    const wanted = caseless(search);
    const ids = names.filter((team) => caseless(team.name).includes(wanted)).map((team) => team.id);
    const found: Row[] = [];
    for (const batch of inBatches(ids.slice(0, page.limit + 1))) found.push(...(await select(inArray(id, batch))));
    return found;
  });
  const { items, next } = toPage(rows, page, (team) => ({ time: team.deletedAt ?? team.updatedAt, id: team.id }));
  return { items: await toListed(database, items), next };
}

/** The teams that an edit of this model in the Library reaches. */
export async function listTeamsFollowing(database: Database, partId: string): Promise<ListedTeam[]> {
  const mayFollow = and(isNull(deletedAt), or(isStale, like(teams.outline, `%${partId}%`)));
  const rows = await database.query((builder) =>
    builder.select(columns).from(teams).where(mayFollow).orderBy(desc(updatedAt)).all(),
  );
  return (await toListed(database, rows)).filter((team) => team.outline?.follows.includes(partId));
}
