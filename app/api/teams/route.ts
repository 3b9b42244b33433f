import { z } from "zod";
import { jsonObjectSchema } from "@/lib/config/fields";
import { studio } from "@/lib/studio/current";
import { readBody, readPage, route } from "../http";
import { teamSummary } from "../resources";

const bodySchema = z.object({ component: jsonObjectSchema, trust: z.boolean().optional() });

export const GET = route(async (request) => {
  const { items, next } = await studio().teams.list(readPage(request));
  return { items: items.map(teamSummary), next };
});

export const POST = route(async (request) => {
  const { component, trust } = await readBody(request, bodySchema);
  const { team, notes } = await studio().teams.import(component, trust ? "everything" : "endpoints");
  return { ...teamSummary(team), notes };
}, 201);
