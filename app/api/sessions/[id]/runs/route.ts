import { z } from "zod";
import { budgetSchema } from "@/lib/config/budget";
import { taskSchema } from "@/lib/config/messages";
import { studio } from "@/lib/studio/current";
import { readBody, readPage, route } from "../../../http";
import { runSummary } from "../../../resources";
import { isForm, readForm } from "../../transfer";

const bodySchema = z.object({
  task: taskSchema.nullish(),
  budget: budgetSchema.optional(),
  revision: z.int().positive().optional(),
});

export const GET = route(async (request, id) => {
  const { items, next } = await studio().runs.list(id, readPage(request));
  return { items: items.map(runSummary), next };
});

/** A multipart form sends files with the task. */
export const POST = route(async (request, id) => {
  const { runs, attachments } = studio();
  if (isForm(request)) {
    const { typed, files } = await readForm(request);
    return { id: await runs.start(id, await attachments.task(id, typed, files)) };
  }
  const { task, ...options } = await readBody(request, bodySchema);
  return { id: await runs.start(id, task ?? undefined, options) };
}, 201);
