import { Hono } from "hono";
import { type Failure, TeamwrightError } from "@/lib/config/errors";
import type { Studio } from "@/lib/studio/studio";
import { failureReply } from "./failure";
import { assertDeclaredSize, parse, publicFailure, readJson } from "./request";
import type { Route } from "./route";
import { isForm } from "./transfer";

function refuse(path: string, error: Failure, more: Record<string, string> = {}): Response {
  const { status, headers, body } = failureReply(path, error);
  return new Response(body, { status, headers: { ...headers, ...more } });
}

/** Answers requests that the gate has admitted. */
export function createRouter(studio: Studio, routes: Route[]): Hono {
  const router = new Hono({ strict: false });
  router.use(async (context, next) => {
    await next();
    // Some answers hold a user's or a model's text, which must never open as a page of ours.
    context.res.headers.set("x-content-type-options", "nosniff");
    context.res.headers.set("content-security-policy", "sandbox");
  });
  for (const route of routes) {
    router.on(route.method, route.path, async ({ req }) => {
      if (!route.takesFile) assertDeclaredSize(req.raw);
      const query = route.query ? parse(route.query, req.query()) : {};
      const body = route.body && parse(route.body, route.takesForm && isForm(req.raw) ? {} : await readJson(req.raw));
      const answer = await route.handle({ studio, request: req.raw, params: req.param(), query, body });
      return answer instanceof Response ? answer : Response.json(answer, { status: route.status ?? 200 });
    });
  }
  for (const path of new Set(routes.map((route) => route.path))) {
    const allow = routes.flatMap((route) => (route.path === path ? route.method : [])).join(", ");
    router.all(path, ({ req }) => {
      const message = `This route does not take ${req.method}; use ${allow}.`;
      return refuse(req.path, { code: "method_not_allowed", message }, { allow });
    });
  }
  router.notFound(({ req }) => {
    const remedy = req.path.startsWith("/v1/")
      ? "teams answer at /v1/chat/completions, so set your client to use Chat Completions"
      : "/api/openapi.json lists them";
    throw new TeamwrightError("not_found", `There is no such route; ${remedy}.`);
  });
  router.onError((error, { req }) => refuse(req.path, publicFailure(error)));
  return router;
}
