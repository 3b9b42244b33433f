import { TeamwrightError } from "@/lib/config/errors";
import { route } from "../http";

const notFound = route(async () => {
  throw new TeamwrightError("not_found", "There is no such route; docs/api.md lists them.");
});

export { notFound as DELETE, notFound as GET, notFound as PATCH, notFound as POST, notFound as PUT };
