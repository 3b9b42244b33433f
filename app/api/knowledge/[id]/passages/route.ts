import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, readQuery, route } from "../../../http";

const querySchema = z.object({ source: z.string().min(1), cursor: z.coerce.number().int().optional() });
const bodySchema = z.object({ content: z.string() });

export const GET = route((request, collection) => {
  const { source, cursor } = readQuery(request, querySchema);
  return studio().knowledge.passages(collection, source, cursor);
});

export const POST = route(async (request, collection) => {
  const { content: text } = await readBody(request, bodySchema);
  return { notice: (await studio().knowledge.write({ collection, source: "Written by you", text })) ?? null };
}, 201);
