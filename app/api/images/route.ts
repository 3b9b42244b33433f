import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBody, route } from "../http";
import { fileResponse } from "../sessions/transfer";

const bodySchema = z.object({ url: z.string().max(8000) });

/** A POST, so that no link or image in a message can set it off. */
export const POST = route(async (request) =>
  fileResponse("image", await studio().fetchImage((await readBody(request, bodySchema)).url)),
);
