import { studio } from "@/lib/studio/current";
import { route } from "../../../http";

export const POST = route((_request, id) => studio().forks.retry(id), 201);
