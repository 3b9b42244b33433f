import type { IncomingMessage, ServerResponse } from "node:http";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Hono, type HonoRequest } from "hono";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import { isObject } from "@/lib/base/json";
import { jsonPieces } from "@/lib/base/json/pieces";
import { limitByKey } from "@/lib/base/limit-by-key";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { SentFile } from "@/lib/studio/sessions/views";
import type { Studio } from "@/lib/studio/studio";
import { perform } from "../perform";
import { failureReply } from "./failure";
import { isForm, readForm } from "./files";
import { assertDeclaredSize, publicFailure, readJson, readLargeJson } from "./request";
import type { Route } from "./route";
import { download, sharedBody } from "./shared-body";
import { StreamedAnswer } from "./streamed-answer";

/** Each read holds its own copy of a run or a session while it builds its answer, and on PostgreSQL reads overlap. */
const limitReads = limitByKey(2);

function refuse(path: string, error: Failure, more: Record<string, string> = {}): Response {
  const { status, headers, body } = failureReply(path, error);
  return new Response(body, { status, headers: { ...headers, ...more } });
}

/** Node's own response is written where it can be, since a web `Response` and its stream cost more than most routes. */
async function send(answer: unknown, status: number, outgoing: ServerResponse): Promise<Response> {
  if (answer instanceof Response) return answer;
  if (answer instanceof StreamedAnswer) {
    await answer.sendTo(outgoing).catch((error: unknown) => outgoing.destroy(new Error(publicFailure(error).message)));
  } else {
    const headers = { "content-type": "application/json" };
    const body = await sharedBody(jsonPieces(answer));
    if (body.length > 1) return download(body, headers, status);
    outgoing.writeHead(status, { ...headers, "content-length": body[0]?.length }).end(body[0]);
  }
  return RESPONSE_ALREADY_SENT;
}

export interface Bindings extends HttpBindings {
  requester: Requester;
}

/** The operation's input. A form's files are added to `files`. */
async function readInput(
  { operation: { upload, bodyField, bodyLimit, ignoresBadBody }, inBody }: Route,
  { req, incoming }: { req: HonoRequest; incoming: IncomingMessage },
  files: SentFile[],
): Promise<unknown> {
  if (upload !== "file" && !bodyLimit) assertDeclaredSize(req.raw);
  if (!inBody.length) return { ...req.query(), ...req.param() };
  if (upload === "form" && isForm(req.raw)) {
    const form = await readForm(req.raw);
    files.push(...form.files);
    return { ...form.fields, ...req.param() };
  }
  if (ignoresBadBody) {
    const body = await readJson(incoming).catch(() => undefined);
    return { ...(isObject(body) && body), ...req.param() };
  }
  const body = await (bodyLimit ? readLargeJson(incoming, bodyLimit) : readJson(incoming));
  const fields = bodyField ? { [bodyField]: body } : body;
  return isObject(fields) ? { ...fields, ...req.param() } : fields;
}

/** Answers requests that the gate has admitted. */
export function createRouter(studio: Studio, routes: Route[]): Hono<{ Bindings: Bindings }> {
  const router = new Hono<{ Bindings: Bindings }>({ strict: false });
  for (const route of routes) {
    const readsSessions = route.method === "GET" && route.operation.permission === "sessions.read";
    router.on(route.method, route.path, async ({ req, env: { incoming, outgoing, requester } }) => {
      const files: SentFile[] = [];
      const idempotencyKey = req.header("idempotency-key");
      const context = { ...requester, idempotencyKey, studio, files, request: () => req.raw };
      const act = () => perform(route.operation, () => readInput(route, { req, incoming }, files), context);
      const answer = await (readsSessions ? limitReads(req.path, act) : act());
      return send(answer, route.operation.status ?? 200, outgoing);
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
