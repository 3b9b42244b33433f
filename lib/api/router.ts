import type { ServerResponse } from "node:http";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Hono } from "hono";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import type { Studio } from "@/lib/studio/studio";
import { EventStream } from "./event-stream";
import { failureReply } from "./failure";
import { assertDeclaredSize, parse, publicFailure, readJson } from "./request";
import type { Route } from "./route";
import { isForm } from "./transfer";

function refuse(path: string, error: Failure, more: Record<string, string> = {}): Response {
  const { status, headers, body } = failureReply(path, error);
  return new Response(body, { status, headers: { ...headers, ...more } });
}

/** Node's own response is written where it can be, since a web `Response` and its stream cost more than most routes. */
async function send(answer: unknown, status: number, outgoing: ServerResponse): Promise<Response> {
  if (answer instanceof Response) return answer;
  if (answer instanceof EventStream) {
    await answer.sendTo(outgoing).catch((error: unknown) => outgoing.destroy(new Error(publicFailure(error).message)));
  } else {
    const json = JSON.stringify(answer);
    outgoing
      .writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(json) })
      .end(json);
  }
  return RESPONSE_ALREADY_SENT;
}

/** Answers requests that the gate has admitted. */
export function createRouter(studio: Studio, routes: Route[]): Hono<{ Bindings: HttpBindings }> {
  const router = new Hono<{ Bindings: HttpBindings }>({ strict: false });
  for (const route of routes) {
    router.on(route.method, route.path, async ({ req, env: { incoming, outgoing } }) => {
      if (!route.takesFile) assertDeclaredSize(req.raw);
      const query = route.query ? parse(route.query, req.query()) : {};
      const body = route.body && parse(route.body, route.takesForm && isForm(req.raw) ? {} : await readJson(incoming));
      const answer = await route.handle({ studio, request: req.raw, params: req.param(), query, body });
      return send(answer, route.status ?? 200, outgoing);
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
