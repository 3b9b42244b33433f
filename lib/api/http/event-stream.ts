import { once } from "node:events";
import type { ServerResponse } from "node:http";

/** Proxies close a connection that has been silent for long. */
const KEEP_ALIVE_MS = 15_000;

export const UNBUFFERED = { "cache-control": "no-cache, no-transform", "x-accel-buffering": "no" };

export function frame(data: unknown, id?: number): string {
  return `${id === undefined ? "" : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
}

/**
 * An answer of server-sent events. `write` gives whole frames, or an empty text when it has had nothing to say for a
 * while, and its signal aborts when the reader leaves. It is pulled, so a slow reader holds back only its own stream.
 */
export class EventStream {
  constructor(private readonly write: (signal: AbortSignal) => AsyncGenerator<string>) {}

  async sendTo(response: ServerResponse): Promise<void> {
    const left = new AbortController();
    const { signal } = left;
    const leave = (): void => left.abort();
    if (response.destroyed) leave();
    response.once("close", leave).writeHead(200, { "content-type": "text/event-stream", ...UNBUFFERED });
    let lastSent = 0;
    for await (const text of this.write(signal)) {
      if (signal.aborted) break;
      if (!text && Date.now() - lastSent < KEEP_ALIVE_MS) continue;
      lastSent = Date.now();
      if (!response.write(text || ":\n\n")) await Promise.allSettled([once(response, "drain", { signal })]);
    }
    response.off("close", leave).end();
  }
}
