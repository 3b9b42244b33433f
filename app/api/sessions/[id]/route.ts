import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../http";
import { sessionResource } from "../../resources";
import { titleSchema } from "../title";

const bodySchema = z.object({ title: titleSchema });

export const GET = route(async (_request, id) => sessionResource(await studio().sessions.get(id)));

export const PATCH = route(async (request, id) => {
  const { title } = await readBody(request, bodySchema);
  return sessionResource(await studio().sessions.rename(id, title));
});

export const DELETE = route(async (_request, id) => {
  await studio().sessions.delete(id);
  return { id };
});
