import { asc, eq } from "drizzle-orm";
import type { Price } from "@/lib/config/prices";
import type { Database } from "./database";
import { prices } from "./schema/prices";
import { conflictOn, prepared } from "./statements";

const allPrices = prepared((builder) => {
  const { model, input, output } = prices;
  return builder.select({ model, input, output }).from(prices).orderBy(asc(prices.key)).prepare();
});

export async function listPrices(database: Database): Promise<Price[]> {
  return database.query((builder) => allPrices(builder).all());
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
