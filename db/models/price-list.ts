import { eq, sql } from "drizzle-orm";
import type { Database } from "../database";
import { priceList } from "../schema/prices";
import { conflictOn } from "../statements";

type Part = typeof priceList.$inferSelect.part;

export async function findPriceList(database: Database, part: Part): Promise<string | undefined> {
  const row = await database.query((builder) => builder.select().from(priceList).where(eq(priceList.part, part)).get());
  return row?.json;
}

export async function putPriceList(database: Database, { providers, summary }: Record<Part, string>): Promise<void> {
  await database.query((builder) =>
    builder
      .insert(priceList)
      .values([
        { part: "providers", json: providers },
        { part: "summary", json: summary },
      ])
      .onConflictDoUpdate({ target: conflictOn(priceList.part), set: { json: sql`excluded.json` } })
      .run(),
  );
}
