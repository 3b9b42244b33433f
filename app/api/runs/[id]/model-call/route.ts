import { z } from "zod";
import { studio } from "@/lib/studio/current";
import { readQuery, route } from "../../../http";

const querySchema = z.object({ call: z.string() });

export const GET = route(async (request, id) => studio().runs.modelCall(id, readQuery(request, querySchema).call));
