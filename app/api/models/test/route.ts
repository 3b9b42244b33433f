import { connectionSchema, modelFor } from "@/lib/config/connection";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../http";

export const POST = route(async (request) =>
  studio().models.test(modelFor(await readBody(request, connectionSchema)), request.signal),
);
