import { hash } from "node:crypto";
import { and, desc, eq, inArray, isNotNull, isNull } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { type Database, newId } from "../database";
import { libraryParts } from "../schema/library";
import { readComponent } from "../stored-json";

export interface StoredPart {
  id: string;
  name: string;
  component: Component;
  isDeleted: boolean;
  /** It changes whenever the name or the component does. */
  digest: string;
}

function digestOf({ name, component }: { name: string; component: string }): string {
  return hash("sha256", JSON.stringify([name, component])).slice(0, 16);
}

function readable(rows: (typeof libraryParts.$inferSelect)[]): StoredPart[] {
  return rows.flatMap(({ id, name, component: text, deletedAt }) => {
    const component = readComponent(text);
    return component
      ? [{ id, name, component, isDeleted: deletedAt !== null, digest: digestOf({ name, component: text }) }]
      : [];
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

export async function listDeletedParts(database: Database): Promise<StoredPart[]> {
  return readable(
    await database.query((builder) =>
      builder.select().from(libraryParts).where(isNotNull(libraryParts.deletedAt)).all(),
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

/** Gives the id of the new part, which has not been used yet, or of the one that has this name and content already. */
export async function addPart(database: Database, part: Pick<StoredPart, "name" | "component">): Promise<string> {
  return database.write("library", async (transaction) => {
    const isNamesake = and(eq(libraryParts.name, part.name), isNull(libraryParts.deletedAt));
    const namesakes = readable(await transaction.select().from(libraryParts).where(isNamesake).all());
    const twin = namesakes.find(({ component }) => sameJson(component, part.component));
    if (twin) return twin.id;
    const row = { id: newId(), name: part.name, component: JSON.stringify(part.component), usedAt: 0 };
    await transaction.insert(libraryParts).values(row).run();
    return row.id;
  });
}

/** With the `digest` of what was edited, it refuses to replace anything else. The same edit can be sent twice. */
export async function replacePart(
  database: Database,
  { id, name, component, digest }: Pick<StoredPart, "id" | "name" | "component"> & { digest?: string | undefined },
): Promise<void> {
  const change = { name, component: JSON.stringify(component) };
  await database.write("library", async (transaction) => {
    const row = await transaction.select().from(libraryParts).where(eq(libraryParts.id, id)).get();
    if (digest && row && ![digest, digestOf(change)].includes(digestOf(row)))
      throw new TeamwrightError(
        "conflict",
        `${row.name} was changed somewhere else; cancel to keep that change, or save yours over it.`,
      );
    await transaction.update(libraryParts).set(change).where(eq(libraryParts.id, id)).run();
  });
}

/** It comes after every earlier use, even one in the same millisecond. */
export async function markPartUsed(database: Database, id: string): Promise<void> {
  await database.write("library", async (transaction) => {
    const { usedAt } = libraryParts;
    const last = await transaction.select({ usedAt }).from(libraryParts).orderBy(desc(usedAt)).limit(1).get();
    const change = { usedAt: Math.max(Date.now(), (last?.usedAt ?? 0) + 1) };
    await transaction.update(libraryParts).set(change).where(eq(libraryParts.id, id)).run();
  });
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

export async function deletePart(database: Database, id: string): Promise<void> {
  await database.query((builder) => builder.delete(libraryParts).where(eq(libraryParts.id, id)).run());
}
