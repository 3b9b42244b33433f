import { asc, eq } from "drizzle-orm";
import type { Price } from "@/lib/config/prices";
import type { Database } from "./database";
import { prices } from "./schema/prices";

export async function listPrices(database: Database): Promise<Price[]> {
  const { model, input, output } = prices;
  return database.select({ model, input, output }).from(prices).orderBy(asc(prices.key)).all();
}

export async function putPrice(database: Database, price: Price): Promise<void> {
  database
    .insert(prices)
    .values({ key: price.model.toLowerCase(), ...price })
    .onConflictDoUpdate({ target: prices.key, set: price })
    .run();
}

/** False when the model had none. */
export async function deletePrice(database: Database, model: string): Promise<boolean> {
  return database.delete(prices).where(eq(prices.key, model.toLowerCase())).run().changes > 0;
}
