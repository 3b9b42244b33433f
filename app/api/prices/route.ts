import { priceSchema } from "@/lib/config/prices";
import { studio } from "@/lib/studio/current";
import { readBody, readQuery, route } from "../http";

export const GET = route(async () => ({ items: await studio().prices.list(), next: null }));

export const PUT = route(async (request) => studio().prices.set(await readBody(request, priceSchema)));

/** The name is in the query, because it may hold a slash. */
export const DELETE = route(async (request) => {
  const { model } = readQuery(request, priceSchema.pick({ model: true }));
  await studio().prices.delete(model);
  return { model };
});
