import { and, desc, eq, inArray, isNull } from "drizzle-orm";
import type { Component } from "@/lib/config/component";
import { type Database, newId } from "../database";
import { libraryParts } from "../schema/library";
import { conflictOn } from "../statements";
import { readComponent } from "../stored-json";

export interface StoredPart {
  id: string;
  name: string;
  component: Component;
  isDeleted: boolean;
}

function readable(rows: (typeof libraryParts.$inferSelect)[]): StoredPart[] {
  return rows.flatMap(({ id, name, component: text, deletedAt }) => {
    const component = readComponent(text);
    return component ? [{ id, name, component, isDeleted: deletedAt !== null }] : [];
  });
}

/** The last used first. */
export async function listParts(database: Database): Promise<StoredPart[]> {
  const isLive = isNull(libraryParts.deletedAt);
  return readable(
    await database.query((builder) =>
      builder.select().from(libraryParts).where(isLive).orderBy(desc(libraryParts.usedAt), libraryParts.name).all(),
    ),
  );
}

/** Deleted ones too. */
export async function findParts(database: Database, ids: string[]): Promise<StoredPart[]> {
  return ids.length
    ? readable(
        await database.query((builder) =>
          builder.select().from(libraryParts).where(inArray(libraryParts.id, ids)).all(),
        ),
      )
    : [];
}

/** Without an id, it adds a part, which has not been used yet. Gives the id. */
export async function putPart(
  database: Database,
  { id = newId(), name, component }: { id?: string | undefined; name: string; component: Component },
): Promise<string> {
  const row = { name, component: JSON.stringify(component) };
  await database.query((builder) =>
    builder
      .insert(libraryParts)
      .values({ id, ...row, usedAt: 0 })
      .onConflictDoUpdate({ target: conflictOn(libraryParts.id), set: row })
      .run(),
  );
  return id;
}

export async function markPartUsed(database: Database, id: string): Promise<void> {
  await database.query((builder) =>
    builder.update(libraryParts).set({ usedAt: Date.now() }).where(eq(libraryParts.id, id)).run(),
  );
}

export async function markPartDeleted(database: Database, id: string): Promise<void> {
  await database.query((builder) =>
    builder
      .update(libraryParts)
      .set({ deletedAt: Date.now() })
      .where(and(eq(libraryParts.id, id), isNull(libraryParts.deletedAt)))
      .run(),
  );
}
