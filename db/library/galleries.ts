import { desc, eq } from "drizzle-orm";
import { getAt, isObject } from "@/lib/base/json";
import { isComponent } from "@/lib/config/component";
import type { Gallery } from "@/lib/config/io/gallery";
import { type Database, newId } from "../database";
import { galleries } from "../schema/library";
import { conflictOn } from "../statements";
import { readJson } from "../stored-json";

export interface StoredGallery extends Gallery {
  id: string;
  /** The address that it was fetched from. */
  source: string | null;
}

/** A damaged one is empty, and can still be removed. */
function toGallery({ id, source, content }: typeof galleries.$inferSelect): StoredGallery {
  const value = readJson(content);
  const [about, parts] = [getAt(value, ["about"]), getAt(value, ["parts"])];
  return {
    id,
    source,
    about: isObject(about) ? about : {},
    parts: Array.isArray(parts) ? parts.filter(isComponent) : [],
  };
}

export async function listGalleries(database: Database): Promise<StoredGallery[]> {
  return (
    await database.query((builder) => builder.select().from(galleries).orderBy(desc(galleries.addedAt)).all())
  ).map(toGallery);
}

export async function findGallery(database: Database, id: string): Promise<StoredGallery | undefined> {
  const row = await database.query((builder) => builder.select().from(galleries).where(eq(galleries.id, id)).get());
  return row && toGallery(row);
}

/** One with the same digest is left as it is, and one from the same source is replaced. */
export async function putGallery(
  database: Database,
  { gallery, digest, source }: { gallery: Gallery; digest: string; source: string | undefined },
): Promise<{ id: string; outcome: "added" | "updated" | "unchanged" }> {
  return database.write("galleries", async (transaction) => {
    const ids = () => transaction.select({ id: galleries.id }).from(galleries);
    const same = await ids().where(eq(galleries.digest, digest)).get();
    if (same) return { id: same.id, outcome: "unchanged" };
    const earlier = source ? await ids().where(eq(galleries.source, source)).get() : undefined;
    const row = { id: earlier?.id ?? newId(), digest, source, content: JSON.stringify(gallery), addedAt: Date.now() };
    await transaction
      .insert(galleries)
      .values(row)
      .onConflictDoUpdate({ target: conflictOn(galleries.id), set: row })
      .run();
    return { id: row.id, outcome: earlier ? "updated" : "added" };
  });
}

export async function deleteGallery(database: Database, id: string): Promise<void> {
  await database.query((builder) => builder.delete(galleries).where(eq(galleries.id, id)).run());
}
