import {
  createMcpHandler,
  isJSONRPCRequest,
  isLegacyRequest,
  isSpecType,
  WebStandardStreamableHTTPServerTransport,
} from "@modelcontextprotocol/server";
import { newId } from "@/db/database";
import type { Studio } from "@/lib/studio/studio";
import { readJson } from "../http/request";
import type { Context } from "../operation";
import { createMcpServer } from "./server";

const SESSION = "mcp-session-id";

/** How to end each request under way, by its client's session and its id. */
const underWay = new Map<string, () => void>();

async function cancel(studio: Studio, key: string): Promise<void> {
  const end = underWay.get(key);
  if (end) end();
  else await studio.mcpCalls.cancel(key);
}

/** The revisions before 2026-07-28. The session id serves only to match a cancellation with its request. */
async function answerOlderClient(context: Context, parsedBody: unknown): Promise<Response> {
  const [{ studio }, request] = [context, context.request()];
  const session = request.headers.get(SESSION) ?? newId();
  const cancelled = isSpecType.CancelledNotification(parsedBody) ? parsedBody.params.requestId : undefined;
  if (cancelled !== undefined) await cancel(studio, `${session} ${cancelled}`);

  const key = `${session} ${isJSONRPCRequest(parsedBody) ? parsedBody.id : ""}`;
  const server = createMcpServer(context, (runId) => studio.mcpCalls.note(key, runId));
  const transport = new WebStandardStreamableHTTPServerTransport();
  await server.connect(transport);
  const response = await transport.handleRequest(request, { parsedBody });
  const headers = new Headers(response.headers);
  headers.set(SESSION, session);

  const end = (): void => {
    underWay.delete(key);
    void server.close();
  };
  if (!response.body) return new Response(null, { status: response.status, headers });
  underWay.set(key, end);
  const { readable, writable } = new TransformStream();
  response.body.pipeTo(writable).then(end, end);
  return new Response(readable, { status: response.status, headers });
}

/**
 * Each request gets a server of its own, so a client outlives a restart and any process can answer it. A client of the
 * 2026-07-28 revision cancels a request by closing it.
 */
export async function answerMcp(context: Context): Promise<Response> {
  const request = context.request();
  const parsedBody = await readJson(request);
  if (await isLegacyRequest(request, parsedBody)) return answerOlderClient(context, parsedBody);
  // Only a stream has keep-alives, without which a client or a proxy would give up on a long run.
  const options = { legacy: "reject", responseMode: "sse" } as const;
  return createMcpHandler(() => createMcpServer(context), options).fetch(request, { parsedBody });
}
