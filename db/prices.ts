import { asc, eq } from "drizzle-orm";
import type { Price } from "@/lib/config/prices";
import type { Database } from "./database";
import { prices } from "./schema/prices";
import { conflictOn } from "./statements";

export async function listPrices(database: Database): Promise<Price[]> {
  const { model, input, output } = prices;
  return database.query((builder) =>
    builder.select({ model, input, output }).from(prices).orderBy(asc(prices.key)).all(),
  );
}

export async function putPrice(database: Database, price: Price): Promise<void> {
  await database.query((builder) =>
    builder
      .insert(prices)
      .values({ key: price.model.toLowerCase(), ...price })
      .onConflictDoUpdate({ target: conflictOn(prices.key), set: price })
      .run(),
  );
}

/** False when the model had none. */
export async function deletePrice(database: Database, model: string): Promise<boolean> {
  const isIt = eq(prices.key, model.toLowerCase());
  const deleted = await database.query((builder) => builder.delete(prices).where(isIt).returning().all());
  return deleted.length > 0;
}
