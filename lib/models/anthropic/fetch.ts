import type { Exchange } from "../exchange";
import { webHeadersOf } from "../http";

/** A `fetch` for the SDK. A refusal never reaches the SDK, which drops an error body that is not in its vendor's shape. */
export function fetchThrough(exchange: Exchange): typeof fetch {
  return async (url, init = {}) => {
    const headers = Object.fromEntries(new Headers(init.headers));
    const response = await exchange.send({ url: new URL(String(url)), headers, body: String(init.body) });
    const body = new ReadableStream<Uint8Array>({
      async start(controller) {
        await exchange.read(response, (text) => controller.enqueue(Buffer.from(text)));
        controller.close();
      },
    });
    return new Response(body, { headers: webHeadersOf(response) });
  };
}
