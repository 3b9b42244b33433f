import { z } from "zod";
import type { Json } from "@/lib/base/json";
import { formatJson } from "@/lib/config/parse/numbers";

export const idAnswer = z.object({ id: z.string() });

export const fileNameQuery = z.object({ name: z.string().max(300).default("The file").describe("The file's name") });

/** A list that is short enough to have one page. */
export function wholeList<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.null() });
}

export function jsonFile(value: Json): Response {
  return new Response(`${formatJson(value)}\n`, { headers: { "content-type": "application/json" } });
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.string().nullable().describe("The `cursor` of the next page") });
}

export const timeSchema = z.iso.datetime();

export const iso = (time: number): string => new Date(time).toISOString();

export const trustSchema = z
  .boolean()
  .optional()
  .describe("Consents to all that the team does, and not only to its endpoints");
