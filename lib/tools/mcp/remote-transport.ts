import {
  type FetchLike,
  SSEClientTransport,
  StreamableHTTPClientTransport,
  type Transport,
} from "@modelcontextprotocol/client";
import { EventSourceParserStream } from "eventsource-parser/stream";
import { restoreLongIntegers } from "@/lib/base/exact-json";
import type { RemoteParams } from "@/lib/config/kinds/tools/mcp-server";
import { MessageCodec } from "./message-codec";

/** The SDK copies the arguments that a tool's schema marks into headers. */
function withLongIntegers(written: RequestInit["headers"]): Headers {
  const headers = new Headers(written);
  for (const [name, value] of [...headers].filter(([name]) => name.startsWith("mcp-param-"))) {
    const restored = restoreLongIntegers(JSON.stringify(value));
    if (restored !== JSON.stringify(value)) headers.set(name, restored);
  }
  return headers;
}

function readEvents(body: ReadableStream<BufferSource>, codec: MessageCodec): ReadableStream<Uint8Array> {
  let retry = "";
  const onRetry = (milliseconds: number): void => {
    retry = `retry: ${milliseconds}\n`;
  };
  const rewritten = new TransformStream<{ id?: string; event?: string; data: string }, string>({
    transform({ id, event, data }, controller) {
      const lines = codec.incoming(data).replaceAll("\n", "\ndata: ");
      controller.enqueue(`${retry}${id ? `id: ${id}\n` : ""}${event ? `event: ${event}\n` : ""}data: ${lines}\n\n`);
    },
    flush: (controller) => controller.enqueue(`${retry}\n`),
  });
  return body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream({ onRetry }))
    .pipeThrough(rewritten)
    .pipeThrough(new TextEncoderStream());
}

function through(codec: MessageCodec, send: FetchLike): FetchLike {
  return async (address, { body, headers, ...init } = {}) => {
    const sent = typeof body === "string" ? codec.outgoing(body) : body;
    const response = await send(address, { ...init, body: sent, headers: withLongIntegers(headers) });
    if (response.status !== 200 || !response.body) return response;
    const isStream = /^text\/event-stream/i.test(response.headers.get("content-type") ?? "");
    if (isStream) return new Response(readEvents(response.body, codec), response);
    return body ? new Response(codec.incoming(await response.text()), response) : response;
  };
}

/**
 * The user chose the address and consented to it, so it does not pass the outbound guard. The SDK follows redirects
 * only within its origin, which keeps the headers there.
 */
export function remoteTransport({ type, url, headers }: RemoteParams, send: FetchLike): Transport {
  const options = { fetch: through(new MessageCodec(), send), requestInit: { headers } };
  return type === "SseServerParams"
    ? new SSEClientTransport(new URL(url), options)
    : new StreamableHTTPClientTransport(new URL(url), options);
}
