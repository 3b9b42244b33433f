// A body stays in memory until its reader has taken it, so readers of the same large body share one copy.
import { createHash, type Hash, hash } from "node:crypto";
import { giveWay } from "@/lib/base/time-slice";
import { WeakValues } from "@/lib/base/weak-values";

/** The system's buffer takes a smaller body whole. */
const LARGE = 256 * 1024;

const bodies = new WeakValues<Uint8Array[]>();

/** The bytes of a text that comes in pieces, between which other work goes on. */
export async function sharedBody(pieces: Iterable<string>): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let [text, digest]: [string, Hash?] = [""];
  for (const piece of pieces) {
    text += piece;
    if (text.length < LARGE) continue;
    const chunk = Buffer.from(text);
    chunks.push(chunk);
    digest = (digest ?? createHash("sha256")).update(chunk);
    text = "";
    await giveWay();
  }
  chunks.push(Buffer.from(text));
  return digest ? bodies.share(digest.update(text).digest("base64url"), chunks) : chunks;
}

function lengthOf(chunks: Uint8Array[]): number {
  return chunks.reduce((size, { length }) => size + length, 0);
}

function sharedWhole(body: string | Uint8Array): Uint8Array[] {
  const bytes = typeof body === "string" ? Buffer.from(body) : body;
  return bytes.length < LARGE ? [bytes] : bodies.share(hash("sha256", bytes, "base64url"), [bytes]);
}

/** A `Response` copies bytes that it is given, but not those of a stream. A list is one from `sharedBody`. */
export function download(body: string | Uint8Array | Uint8Array[], given: HeadersInit, status = 200): Response {
  const chunks = Array.isArray(body) ? body : sharedWhole(body);
  const headers = new Headers(given);
  headers.set("content-length", String(lengthOf(chunks)));
  // The stream holds the list itself, which stays shared only while something does.
  let sent = 0;
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        await giveWay();
        const chunk = chunks[sent++];
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(stream, { status, headers });
}
