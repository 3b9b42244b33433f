import { route } from "../../http";
import { runResource } from "../../resources";

export const GET = route((_request, id) => runResource(id));
