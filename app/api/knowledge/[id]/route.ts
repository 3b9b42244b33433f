import { z } from "zod";
import { embeddingSchema } from "@/lib/config/embedding";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../http";

const bodySchema = z.object({ embedding: embeddingSchema });

export const GET = route((_request, name) => studio().knowledge.get(name));

export const PUT = route(async (request, name) => {
  await studio().knowledge.setEmbedding(name, (await readBody(request, bodySchema)).embedding);
  return studio().knowledge.get(name.trim());
});

export const DELETE = route(async (_request, name) => {
  await studio().knowledge.delete(name);
  return { name };
});
