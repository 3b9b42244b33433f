import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readQuery, route } from "../../../http";
import { downloadHeaders } from "../../transfer";

const querySchema = z.object({ format: z.enum(["markdown", "json"]).default("json") });

export const GET = route(async (request, id) => {
  const { name, mediaType, text } = await studio().sessions.export(id, readQuery(request, querySchema).format);
  return new Response(text, { headers: downloadHeaders(name, mediaType) });
});
