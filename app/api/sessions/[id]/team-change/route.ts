import { studio } from "@/lib/studio/current";
import { route } from "../../../http";

export const GET = route((_request, id) => studio().sessions.teamChange(id));
