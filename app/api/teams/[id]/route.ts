import { z } from "zod";
import { jsonObjectSchema } from "@/lib/config/fields";
import { importComponent } from "@/lib/config/import";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../http";
import { teamResource } from "../../resources";

const bodySchema = z.object({
  component: jsonObjectSchema,
  trust: z.boolean().optional(),
  revision: z.int().optional(),
});

export const GET = route(async (_request, id) => teamResource(await studio().teams.get(id)));

export const PUT = route(async (request, id) => {
  const { component, trust, revision } = await readBody(request, bodySchema);
  const change = { component: importComponent(component).component, revision };
  return teamResource(await studio().teams.save(id, { ...change, grant: trust ? "everything" : "endpoints" }));
});

export const DELETE = route(async (_request, id) => {
  await studio().teams.delete(id);
  return { id };
});
