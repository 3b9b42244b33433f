import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readBytes, readQuery, route } from "../http";

const querySchema = z.object({ name: z.string().max(300) });

/** The body is a data file as it is on disk. */
export const POST = route(
  async (request) => studio().uploads.store(readQuery(request, querySchema).name, await readBytes(request)),
  201,
);
