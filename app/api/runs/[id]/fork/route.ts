import { z } from "zod";
import { consentRequired } from "@/lib/config/consent-required";
import { jsonObjectSchema } from "@/lib/config/fields";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../../http";

const NOT_AN_ID = "must be the SSE id of an event of this run";

const bodySchema = z.object({
  eventId: z.union([z.string().regex(/^\d{1,15}$/, NOT_AN_ID), z.int(NOT_AN_ID)], NOT_AN_ID),
  content: z.string().nullish(),
  component: jsonObjectSchema.nullish(),
  trust: z.boolean().optional(),
});

export const POST = route(async (request, id) => {
  const { eventId, content, component, trust } = await readBody(request, bodySchema);
  const forked = await studio().forks.fork(id, {
    eventId: Number(eventId),
    content: content ?? undefined,
    next: component ? { document: component, grant: trust ? "everything" : "endpoints" } : undefined,
  });
  if ("review" in forked) throw consentRequired(forked.review, 'fork with "trust": true');
  return forked;
}, 201);
