import { studio } from "@/lib/studio/current";
import { route } from "../../../http";

export const POST = route(async (_request, id) => {
  await studio().runs.stop(id);
  return { id };
});
