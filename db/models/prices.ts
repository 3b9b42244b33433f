import { asc, eq } from "drizzle-orm";
import type { Price } from "@/lib/protocol/prices";
import type { Database } from "../database";
import { prices } from "../schema/prices";
import { conflictOn, prepared } from "../statements";

const allRows = prepared((builder) => builder.select().from(prices).orderBy(asc(prices.key)).prepare());

export async function listPrices(database: Database): Promise<Price[]> {
  const rows = await database.query((builder) => allRows(builder).all());
  return rows.map(({ model, input, output, cacheRead, cacheWrite }) => ({
    model,
    input,
    output,
    ...(cacheRead !== null && { cacheRead }),
    ...(cacheWrite !== null && { cacheWrite }),
  }));
}

export async function putPrice(database: Database, price: Price): Promise<void> {
  const row = { ...price, cacheRead: price.cacheRead ?? null, cacheWrite: price.cacheWrite ?? null };
  await database.query((builder) =>
    builder
      .insert(prices)
      .values({ key: price.model.toLowerCase(), ...row })
      .onConflictDoUpdate({ target: conflictOn(prices.key), set: row })
      .run(),
  );
}

/** False when the model had none. */
export async function deletePrice(database: Database, model: string): Promise<boolean> {
  const isOfModel = eq(prices.key, model.toLowerCase());
  return (await database.query((builder) => builder.delete(prices).where(isOfModel).returning().all())).length > 0;
}
