import { jsonObjectSchema } from "@/lib/config/fields";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../../../http";

export const GET = route((_request, id) => studio().sessions.state(id));

export const PUT = route(async (request, id) =>
  studio().sessions.replaceState(id, await readBody(request, jsonObjectSchema)),
);
