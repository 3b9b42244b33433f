import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, readPage, readQuery, route } from "../http";
import { sessionResource } from "../resources";
import { titleSchema } from "./title";

const querySchema = z.object({ teamId: z.string().optional(), q: z.string().trim().optional() });
const bodySchema = z.object({ teamId: z.string(), title: titleSchema.optional() });

export const GET = route(async (request) => {
  const [page, { teamId, q: query }] = [readPage(request), readQuery(request, querySchema)];
  const { sessions, search } = studio();
  const { items, next } = await (query ? search.sessions({ query, teamId, page }) : sessions.list(page, teamId));
  return { items: items.map(sessionResource), next };
});

export const POST = route(async (request) => {
  const { teamId, title } = await readBody(request, bodySchema);
  return sessionResource(await studio().sessions.create(teamId, title));
}, 201);
