import { SSEClientTransport } from "@modelcontextprotocol/sdk/client/sse.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { FetchLike, Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { Agent } from "undici";
import type { RemoteParams } from "@/lib/config/kinds/mcp-server";
import { timerDelay } from "@/lib/sandbox/limits";

/**
 * The user chose the address and consented to it, so it does not pass the outbound guard. The SDK follows redirects
 * only within its origin, which keeps the headers there.
 */
export function remoteTransport({ type, url, headers, timeout }: RemoteParams): Transport {
  // Node's own pool ends a stream after five minutes of silence, and a session with it.
  const dispatcher = new Agent({ connectTimeout: timerDelay(timeout), headersTimeout: 0, bodyTimeout: 0 });
  const send: FetchLike = (address, init) => fetch(address, { ...init, dispatcher } as RequestInit);
  const options = { fetch: send, requestInit: { headers } };
  return type === "SseServerParams"
    ? new SSEClientTransport(new URL(url), options)
    : new StreamableHTTPClientTransport(new URL(url), options);
}
