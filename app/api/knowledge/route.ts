import { z } from "zod";
import { embeddingSchema } from "@/lib/config/embedding";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../http";

const bodySchema = z.object({ name: z.string(), embedding: embeddingSchema.optional() });

export const GET = route(async () => ({ items: await studio().knowledge.list(), next: null }));

export const POST = route(async (request) => {
  const { name, embedding } = await readBody(request, bodySchema);
  return studio().knowledge.create(name, embedding);
}, 201);
