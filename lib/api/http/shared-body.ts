// A body stays in memory until its reader has taken it, so readers of the same large body share one copy.
import { hash } from "node:crypto";
import { WeakValues } from "@/lib/base/weak-values";

/** The system's buffer takes a smaller body whole. */
const LARGE = 256 * 1024;

const bodies = new WeakValues<Uint8Array>();

export function sharedBody(body: string | Uint8Array): string | Uint8Array {
  if (body.length < LARGE) return body;
  const key = hash("sha256", body, "base64url");
  return bodies.get(key) ?? bodies.share(key, typeof body === "string" ? Buffer.from(body) : body);
}

/** A `Response` copies bytes that it is given, but not those of a stream. */
export function download(body: string | Uint8Array, given: HeadersInit): Response {
  const shared = sharedBody(body);
  const bytes = typeof shared === "string" ? Buffer.from(shared) : shared;
  const headers = new Headers(given);
  headers.set("content-length", String(bytes.length));
  return new Response(streamOf(bytes), { headers });
}

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}
