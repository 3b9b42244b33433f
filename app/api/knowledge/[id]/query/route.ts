import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../../http";

const bodySchema = z.object({
  text: z.string().trim().min(1).max(2000),
  k: z.int().min(1).default(3),
  threshold: z.number().optional(),
});

export const POST = route(async (request, collection) =>
  studio().knowledge.search({ collection, ...(await readBody(request, bodySchema)) }, request.signal),
);
