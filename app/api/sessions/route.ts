import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, readPage, readQuery, route } from "../http";
import { sessionResource } from "../resources";

const querySchema = z.object({ teamId: z.string().optional() });
const bodySchema = z.object({ teamId: z.string(), title: z.string().trim().min(1).max(200).optional() });

export const GET = route(async (request) => {
  const { items, next } = await studio().sessions.list(readPage(request), readQuery(request, querySchema).teamId);
  return { items: items.map(sessionResource), next };
});

export const POST = route(async (request) => {
  const { teamId, title } = await readBody(request, bodySchema);
  return sessionResource(await studio().sessions.create(teamId, title));
}, 201);
