import { z } from "zod";
import { fetchedListSchema, priceSchema } from "@/lib/protocol/prices";
import { defineOperation } from "../operation";
import { noInput, onePage, wholeList } from "../shapes";

const modelSchema = priceSchema.pick({ model: true });
const listSchema = z.object({ fetched: fetchedListSchema.nullable().describe("Null until the first refresh") });

export const listPrices = defineOperation({
  summary: "Your own prices, in US dollars per million tokens",
  permission: "library.read",
  route: "GET /api/prices",
  input: noInput,
  answer: wholeList(priceSchema),
  handle: async (_, { studio }) => onePage(await studio.prices.list()),
});

export const setPrice = defineOperation({
  summary: "Set a model's price",
  permission: "library.write",
  route: "PUT /api/prices",
  input: priceSchema,
  answer: priceSchema,
  handle: (price, { studio }) => studio.prices.set(price),
});

export const deletePrice = defineOperation({
  summary: "Remove a model's price",
  permission: "library.write",
  route: "DELETE /api/prices",
  input: modelSchema,
  answer: modelSchema,
  async handle({ model }, { studio }) {
    await studio.prices.delete(model);
    return { model };
  },
});

export const getPriceList = defineOperation({
  summary: "When the price list was last fetched, and from where",
  permission: "library.read",
  route: "GET /api/prices/list",
  input: noInput,
  answer: listSchema,
  handle: async (_, { studio }) => ({ fetched: await studio.prices.fetchedList() }),
});

export const refreshPriceList = defineOperation({
  summary: "Fetch the newest list of prices and context windows",
  permission: "library.write",
  route: "POST /api/prices/list/refresh",
  isSlow: true,
  input: noInput,
  answer: listSchema,
  handle: async (_, { studio }) => ({ fetched: await studio.prices.refreshList() }),
});
