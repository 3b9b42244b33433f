// Inputs and answers that many operations share.
import { z } from "zod";
import type { Json } from "@/lib/base/json";
import { formatJson } from "@/lib/config/parse/numbers";
import type { PageRequest } from "@/lib/studio/views";
import { download } from "./http/shared-body";

export const noInput = z.object({});
export const idInput = z.object({ id: z.string() });
export const idAnswer = idInput;
export const nonEmpty = z.string().trim().min(1);

export const fileNameInput = z.object({ name: z.string().max(300).default("The file").describe("The file's name") });

export const pageInput = z.object({
  limit: z.coerce.number<number>().int().min(1).max(200).default(50),
  cursor: z
    .string()
    .regex(/^\d{1,15}\.\w+$/, "must be the `next` value of an earlier page")
    .optional(),
});

export function pageOf({ limit, cursor }: z.output<typeof pageInput>): PageRequest {
  const [time, id] = cursor?.split(".") ?? [];
  return { limit, after: id ? { time: Number(time), id } : undefined };
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.string().nullable().describe("The `cursor` of the next page") });
}

/** A list that is short enough to have one page. */
export function wholeList<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.null() });
}

export function onePage<Item>(items: Item[]): { items: Item[]; next: null } {
  return { items, next: null };
}

export function jsonFile(value: Json): Response {
  return download(`${formatJson(value)}\n`, { "content-type": "application/json" });
}

export const timeSchema = z.iso.datetime();

export function iso(time: number): string;
export function iso(time: number | null): string | null;
export function iso(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

export const trustSchema = z
  .boolean()
  .optional()
  .describe("Consents to all that the team does, and not only to its endpoints");
