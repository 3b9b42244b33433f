import { packageInfo } from "@/lib/package-root";
import { importRoutes } from "./imports";
import { libraryRoutes } from "./library";
import { openAiRoutes } from "./openai/routes";
import { withDescription } from "./openapi";
import { predictRoute } from "./predict";
import { defineRoute, type Route } from "./route";

const mcpRoute = defineRoute({
  method: "POST",
  path: "/mcp",
  name: "callMcp",
  summary: "The teams as MCP tools, over Streamable HTTP",
  sends: ["text/event-stream"],
  isServed: true,
  handle: async ({ studio, request }) => (await import("./mcp/http")).answerMcp(studio, request),
});

const routes: Route[] = [...libraryRoutes, ...importRoutes, ...openAiRoutes, mcpRoute, predictRoute];

/** The studio has every route, and `serve` those for running its one team. */
export function routesOf(server: "studio" | "serve"): Route[] {
  return withDescription(
    routes.filter(({ isServed }) => isServed || server === "studio"),
    packageInfo().version,
  );
}
