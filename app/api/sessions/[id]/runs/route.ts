import { z } from "zod";
import { taskSchema } from "@/lib/config/messages";
import { studio } from "@/lib/studio/current";
import { readBody, readPage, route } from "../../../http";
import { runSummary } from "../../../resources";

const bodySchema = z.object({ task: taskSchema.nullish() });

export const GET = route(async (request, id) => {
  const { items, next } = await studio().runs.list(id, readPage(request));
  return { items: items.map(runSummary), next };
});

export const POST = route(async (request, id) => {
  const { task } = await readBody(request, bodySchema);
  return { id: await studio().runs.start(id, task ?? undefined) };
}, 201);
