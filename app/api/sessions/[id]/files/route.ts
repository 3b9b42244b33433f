import { z } from "zod";
import { baseName } from "@/lib/config/file-reference";
import { studio } from "@/lib/studio/current";
import { readQuery, route } from "../../../http";
import { fileResponse, readForm } from "../../transfer";

const querySchema = z.object({ name: z.string().min(1).max(1000) });

export const GET = route(async (request, id) => {
  const { name } = readQuery(request, querySchema);
  return fileResponse(baseName(name), await studio().attachments.read(id, name));
});

/** Saves files without starting a run. `text` tells of them, and suits the reply to a question. */
export const POST = route(async (request, id) => {
  const { typed, files: sent } = await readForm(request);
  const { files, text } = await studio().attachments.attach(id, typed, sent);
  return { files, text };
}, 201);
