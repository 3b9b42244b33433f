import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import { CancelledNotificationSchema, isJSONRPCRequest } from "@modelcontextprotocol/sdk/types.js";
import { newId } from "@/db/database";
import type { Studio } from "@/lib/studio/studio";
import { readJson } from "../request";
import { createMcpServer } from "./server";

const SESSION = "mcp-session-id";

/** How to end each request under way, by its client's session and its id. */
const underWay = new Map<string, () => void>();

async function cancel(studio: Studio, key: string): Promise<void> {
  const end = underWay.get(key);
  if (end) end();
  else await studio.mcpCalls.cancel(key);
}

/**
 * Each request gets a server of its own, so a client outlives a restart and any process can answer it. The session id
 * serves only to match a cancellation with its request.
 */
export async function answerMcp(studio: Studio, request: Request): Promise<Response> {
  const parsedBody = await readJson(request);
  const session = request.headers.get(SESSION) ?? newId();
  const cancelled = CancelledNotificationSchema.safeParse(parsedBody).data?.params.requestId;
  if (cancelled !== undefined) await cancel(studio, `${session} ${cancelled}`);

  const key = `${session} ${isJSONRPCRequest(parsedBody) ? parsedBody.id : ""}`;
  const server = createMcpServer(studio, (runId) => studio.mcpCalls.note(key, runId));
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
