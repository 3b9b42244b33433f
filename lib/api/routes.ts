import { packageInfo } from "@/lib/package-root";
import { describeApi } from "./http/openapi";
import { type Route, toRoute } from "./http/route";
import { defineOperation } from "./operation";
import * as operations from "./operations";
import { noInput } from "./shapes";

/** The studio has every route, and `serve` those for running its one team. One more describes them. */
export function routesOf(server: "studio" | "serve"): Route[] {
  const description = defineOperation({
    summary: "This document",
    permission: "teams.read",
    route: "GET /api/openapi.json",
    input: noInput,
    sends: ["application/json"],
    isServed: true,
    handle: async () => Response.json(describeApi(routes, packageInfo().version)),
  });
  const routes: Route[] = Object.entries({ ...operations, describeApi: description }).flatMap(([name, operation]) => {
    if (server === "studio") return toRoute(name, operation) ?? [];
    const served = { ...operation, input: operation.servedInput ?? operation.input };
    return (operation.isServed && toRoute(name, served)) || [];
  });
  // A fixed word comes before a parameter, so `/api/library/export` is not taken for the part with the id "export".
  const order = ({ path }: Route): string => path.replaceAll(":", "~");
  return routes.sort((left, right) => (order(left) < order(right) ? -1 : Number(order(left) > order(right))));
}
