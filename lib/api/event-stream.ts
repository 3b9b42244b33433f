/** Proxies close a connection that has been silent for long. */
const KEEP_ALIVE_MS = 15_000;

export const UNBUFFERED = { "cache-control": "no-cache, no-transform", "x-accel-buffering": "no" };

export function frame(data: unknown, id?: number): string {
  return `${id === undefined ? "" : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
}

/**
 * Server-sent events. `write` gives whole frames, or an empty text when it has had nothing to say for a while, and its
 * signal aborts when the reader leaves. It is pulled, so a slow reader holds back only its own stream.
 */
export function eventStream(write: (signal: AbortSignal) => AsyncGenerator<string>): Response {
  const [left, encoder] = [new AbortController(), new TextEncoder()];
  const source = write(left.signal);
  let lastSent = 0;
  const body = new ReadableStream({
    async pull(controller) {
      let next = await source.next();
      while (next.value === "" && Date.now() - lastSent < KEEP_ALIVE_MS) next = await source.next();
      if (left.signal.aborted) return;
      if (next.done) controller.close();
      else controller.enqueue(encoder.encode(next.value || ":\n\n"));
      lastSent = Date.now();
    },
    async cancel() {
      left.abort();
      await source.return(undefined);
    },
  });
  return new Response(body, {
    headers: { "content-type": "text/event-stream", ...UNBUFFERED },
  });
}
