import {
  type FetchLike,
  SSEClientTransport,
  StreamableHTTPClientTransport,
  type Transport,
} from "@modelcontextprotocol/client";
import { EventSourceParserStream } from "eventsource-parser/stream";
import { restoreLongIntegers } from "@/lib/base/json/exact";
import type { RemoteParams } from "@/lib/config/kinds/tools/mcp-server";
import { MessageCodec } from "./message-codec";
import { messageLimit } from "./message-limit";

/** The SDK copies the arguments that a tool's schema marks into headers. */
function withLongIntegers(written: RequestInit["headers"]): Headers {
  const headers = new Headers(written);
  for (const [name, value] of [...headers].filter(([name]) => name.startsWith("mcp-param-"))) {
    const restored = restoreLongIntegers(JSON.stringify(value));
    if (restored !== JSON.stringify(value)) headers.set(name, restored);
  }
  return headers;
}

/** Fails a body that passes the limit. */
class SizeLimit {
  private size = 0;

  constructor(private readonly onTooLong: (cause: string) => void) {}

  /** Counts from here on. */
  restart(): void {
    this.size = 0;
  }

  apply(body: ReadableStream<Uint8Array<ArrayBuffer>>): ReadableStream<Uint8Array<ArrayBuffer>> {
    const { most, cause } = messageLimit();
    const counter = new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>({
      transform: (bytes, controller) => {
        this.size += bytes.length;
        if (this.size <= most) return controller.enqueue(bytes);
        this.onTooLong(cause);
        controller.error(new Error(cause));
      },
    });
    return body.pipeThrough(counter);
  }
}

function readEvents(
  body: ReadableStream<BufferSource>,
  codec: MessageCodec,
  onEvent: () => void,
): ReadableStream<Uint8Array> {
  let retry = "";
  const onRetry = (milliseconds: number): void => {
    retry = `retry: ${milliseconds}\n`;
  };
  const rewritten = new TransformStream<{ id?: string; event?: string; data: string }, string>({
    transform({ id, event, data }, controller) {
      onEvent();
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

function through(codec: MessageCodec, send: FetchLike, onTooLong: (cause: string) => void): FetchLike {
  return async (address, { body, headers, ...init } = {}) => {
    const sent = typeof body === "string" ? codec.outgoing(body) : body;
    const response = await send(address, { ...init, body: sent, headers: withLongIntegers(headers) });
    if (!response.body) return response;
    const limit = new SizeLimit(onTooLong);
    const answer = new Response(limit.apply(response.body), response);
    if (response.status !== 200 || !answer.body) return answer;
    const isStream = /^text\/event-stream/i.test(response.headers.get("content-type") ?? "");
    // The stream of a GET lasts as long as the session, so the limit is on each of its events.
    if (isStream)
      return new Response(
        readEvents(answer.body, codec, () => body || limit.restart()),
        response,
      );
    return body ? new Response(codec.incoming(await answer.text()), response) : answer;
  };
}

/**
 * The user chose the address and consented to it, so it does not pass the outbound guard. The SDK follows redirects
 * only within its origin, which keeps the headers there.
 */
export function remoteTransport(
  { type, url, headers }: RemoteParams,
  send: FetchLike,
  onTooLong: (cause: string) => void,
): Transport {
  const options = { fetch: through(new MessageCodec(), send, onTooLong), requestInit: { headers } };
  return type === "SseServerParams"
    ? new SSEClientTransport(new URL(url), options)
    : new StreamableHTTPClientTransport(new URL(url), options);
}
