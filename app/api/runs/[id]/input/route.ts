import { inputSchema } from "@/lib/config/run-events";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../../http";

export const POST = route(async (request, id) => {
  await studio().runs.answer(id, await readBody(request, inputSchema));
  return { id };
});
