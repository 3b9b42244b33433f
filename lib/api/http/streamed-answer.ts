import type { ServerResponse } from "node:http";

/** Proxies close a connection that has been silent for long. */
export const KEEP_ALIVE_MS = 15_000;

export const UNBUFFERED = { "cache-control": "no-cache, no-transform", "x-accel-buffering": "no" };

/** An answer that writes itself to the connection over time. */
export abstract class StreamedAnswer {
  abstract sendTo(response: ServerResponse): Promise<void>;
}
