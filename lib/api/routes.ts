import { packageInfo } from "@/lib/package-root";
import { importRoutes } from "./imports";
import { knowledgeRoutes } from "./knowledge";
import { libraryRoutes } from "./library";
import { openAiRoutes } from "./openai/routes";
import { withDescription } from "./openapi";
import { predictRoute } from "./predict";
import { priceRoutes } from "./prices";
import { defineRoute, type Route } from "./route";
import { runRecordRoutes } from "./run-records";
import { runRoutes } from "./runs";
import { sessionStateRoutes } from "./session-state";
import { sessionRoutes } from "./sessions";
import { signInRoutes } from "./sign-ins";
import { teamRoutes } from "./teams";
import { toolRoutes } from "./tools";
import { trialRoute } from "./trial";

const mcpRoute = defineRoute({
  method: "POST",
  path: "/mcp",
  name: "callMcp",
  summary: "The teams as MCP tools, over Streamable HTTP",
  sends: ["text/event-stream"],
  isServed: true,
  handle: async ({ studio, request }) => (await import("./mcp/http")).answerMcp(studio, request),
});

const routes: Route[] = [
  ...teamRoutes,
  trialRoute,
  ...sessionRoutes,
  ...sessionStateRoutes,
  ...runRoutes,
  ...runRecordRoutes,
  ...libraryRoutes,
  ...knowledgeRoutes,
  ...priceRoutes,
  ...toolRoutes,
  ...signInRoutes,
  ...importRoutes,
  ...openAiRoutes,
  mcpRoute,
  predictRoute,
];

/** The studio has every route, and `serve` those for running its one team. */
export function routesOf(server: "studio" | "serve"): Route[] {
  const served = routes
    .filter(({ isServed }) => isServed)
    .map((route) => ({ ...route, body: route.servedBody ?? route.body }));
  return withDescription(server === "studio" ? routes : served, packageInfo().version);
}
