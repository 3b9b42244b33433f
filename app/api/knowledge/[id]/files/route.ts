import { z } from "zod";
import { MAX_DOCUMENT_BYTES } from "@/lib/config/document-limit";
import { studio } from "@/lib/studio/current";
import { readBytes, readQuery, route } from "../../../http";

const querySchema = z.object({ name: z.string().min(1).max(300) });

/** The body is a document as it is on disk. It is indexed after the answer. */
export const POST = route(async (request, collection) => {
  const { name } = readQuery(request, querySchema);
  return studio().knowledge.addFile(collection, { name, bytes: await readBytes(request, MAX_DOCUMENT_BYTES) });
}, 201);
