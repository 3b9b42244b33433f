import { and, eq, gt, like, sql } from "drizzle-orm";
import type { Database, Transaction } from "../database";
import { addRemoval, type Removal } from "../deletion/removals";
import { removals, uploads } from "../schema/files";
import { galleries, libraryParts } from "../schema/library";
import { teams, teamVersions } from "../schema/teams";

const UPLOAD_ID = /(?<=upload:)[\da-f]{32}(?=\/)/g;
const UNUSED_MS = 24 * 60 * 60_000;

const inADay = (id: string): Removal => ({ kind: "upload", id, dueAt: Date.now() + UNUSED_MS });

export async function insertUpload(database: Database, id: string, bytes: Buffer): Promise<void> {
  await database.query((builder) => builder.insert(uploads).values({ id, bytes }).onConflictDoNothing().run());
}

export async function findUpload(database: Database, id: string): Promise<Buffer | undefined> {
  return (await database.query((builder) => builder.select().from(uploads).where(eq(uploads.id, id)).get()))?.bytes;
}

/** Has the uploads that any version of this team names removed, unless something else uses them by then. */
export async function releaseUploadsOf(transaction: Transaction, teamId: string): Promise<void> {
  const rows = await transaction
    .select({ component: teamVersions.component })
    .from(teamVersions)
    .where(and(eq(teamVersions.teamId, teamId), like(teamVersions.component, "%upload:%")))
    .all();
  for (const id of new Set(rows.flatMap(({ component }) => component.match(UPLOAD_ID) ?? [])))
    await addRemoval(transaction, { kind: "upload", id, dueAt: Date.now() });
}

/**
 * False, and nothing deleted, if it has just come again, or if a team's version, a Library part or a gallery names it.
 * It is then looked at again a day later, however those go.
 */
export async function deleteUploadIfUnused(database: Database, id: string): Promise<boolean> {
  return database.write(`upload ${id}`, async (transaction) => {
    const isAwaited = and(eq(removals.kind, "upload"), eq(removals.id, id), gt(removals.dueAt, Date.now()));
    if (await transaction.select().from(removals).where(isAwaited).get()) return false;
    for (const column of [teams.component, teamVersions.component, libraryParts.component, galleries.content]) {
      const named = transaction
        .select({ found: sql`1` })
        .from(column.table)
        .where(like(column, `%upload:${id}/%`));
      if (!(await named.limit(1).get())) continue;
      await addRemoval(transaction, inADay(id));
      return false;
    }
    await transaction.delete(uploads).where(eq(uploads.id, id)).run();
    return true;
  });
}

/** A new upload has a day in which to become part of a team. */
export function expectUseOfUpload(database: Database, id: string): Promise<void> {
  return database.write(`upload ${id}`, (transaction) => addRemoval(transaction, inADay(id)));
}
