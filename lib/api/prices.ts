import { z } from "zod";
import { fetchedListSchema, priceSchema } from "@/lib/protocol/prices";
import { defineRoute, type Route } from "./route";
import { wholeList } from "./shapes";

const modelSchema = priceSchema.pick({ model: true });
const listSchema = z.object({ fetched: fetchedListSchema.nullable().describe("Null until the first refresh") });

export const priceRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/prices",
    name: "listPrices",
    summary: "Your own prices, in US dollars per million tokens",
    answer: wholeList(priceSchema),
    handle: async ({ studio }) => ({ items: await studio.prices.list(), next: null }),
  }),
  defineRoute({
    method: "PUT",
    path: "/api/prices",
    name: "setPrice",
    summary: "Set a model's price",
    body: priceSchema,
    answer: priceSchema,
    handle: ({ studio, body }) => studio.prices.set(body),
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/prices",
    name: "deletePrice",
    summary: "Remove a model's price",
    query: modelSchema,
    answer: modelSchema,
    async handle({ studio, query }) {
      await studio.prices.delete(query.model);
      return query;
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/prices/list",
    name: "getPriceList",
    summary: "When the price list was last fetched, and from where",
    answer: listSchema,
    handle: async ({ studio }) => ({ fetched: await studio.prices.fetchedList() }),
  }),
  defineRoute({
    method: "POST",
    path: "/api/prices/list/refresh",
    name: "refreshPriceList",
    summary: "Fetch the newest list of prices and context windows",
    answer: listSchema,
    handle: async ({ studio }) => ({ fetched: await studio.prices.refreshList() }),
  }),
];
