import { connectionSchema } from "@/lib/config/connect-model";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../http";

export const POST = route(async (request) =>
  studio().models.test(await readBody(request, connectionSchema), request.signal),
);
