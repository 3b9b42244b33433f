import { asc, inArray } from "drizzle-orm";
import type { Price } from "@/lib/protocol/prices";
import type { Database, Transaction } from "../database";
import { prices } from "../schema/prices";
import { prepared } from "../statements";

const CACHED_RATES = ["cacheRead", "cacheWrite"] as const;
const SUBJECT = "prices";

/** A rate's name has a capital letter, so its key is never a model's. */
function keyOf(model: string, rate?: (typeof CACHED_RATES)[number]): string {
  return rate ? `${rate}:${model.toLowerCase()}` : model.toLowerCase();
}

const allRows = prepared((builder) => builder.select().from(prices).orderBy(asc(prices.key)).prepare());

export async function listPrices(database: Database): Promise<Price[]> {
  const rows = await database.query((builder) => allRows(builder).all());
  const inputs = new Map(rows.map(({ key, input }) => [key, input]));
  return rows
    .filter(({ key, model }) => key === keyOf(model))
    .map(({ model, input, output }) => {
      const cached = CACHED_RATES.map((rate) => [rate, inputs.get(keyOf(model, rate))]);
      return { model, input, output, ...Object.fromEntries(cached.filter(([, value]) => value !== undefined)) };
    });
}

function deleteRows(transaction: Transaction, model: string): Promise<unknown[]> {
  const keys = [keyOf(model), ...CACHED_RATES.map((rate) => keyOf(model, rate))];
  return transaction.delete(prices).where(inArray(prices.key, keys)).returning().all();
}

export async function putPrice(database: Database, price: Price): Promise<void> {
  const { model, input, output } = price;
  const cached = CACHED_RATES.flatMap((rate) =>
    price[rate] === undefined ? [] : { key: keyOf(model, rate), model, input: price[rate], output },
  );
  await database.write(SUBJECT, async (transaction) => {
    await deleteRows(transaction, model);
    await transaction
      .insert(prices)
      .values([{ key: keyOf(model), model, input, output }, ...cached])
      .run();
  });
}

/** False when the model had none. */
export async function deletePrice(database: Database, model: string): Promise<boolean> {
  return (await database.write(SUBJECT, (transaction) => deleteRows(transaction, model))).length > 0;
}
