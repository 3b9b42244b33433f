import { z } from "zod";
import { studio } from "@/lib/studio/current";
import type { Delivery } from "@/lib/studio/views";
import { parse } from "../../../../parse";
import { route } from "../../../http";

/** Proxies close a connection that has been silent for long. */
const KEEP_ALIVE_MS = 15_000;

const positionSchema = z.object({
  "Last-Event-ID": z.string().regex(/^\d{0,15}$/, "must be the id of an event of this run"),
});

function frame({ seq, event }: Delivery): string {
  return `${seq === undefined ? "" : `id: ${seq}\n`}data: ${JSON.stringify(event)}\n\n`;
}

async function* frames(batches: AsyncIterable<Delivery[]>): AsyncGenerator<string> {
  let lastSent = 0;
  for await (const batch of batches) {
    if (!batch.length && Date.now() - lastSent < KEEP_ALIVE_MS) continue;
    yield batch.map(frame).join("") || ":\n\n";
    lastSent = Date.now();
  }
}

/** `?after=` stands in for the header, which an EventSource cannot set on its first request. */
export const GET = route(async (request, id) => {
  const query = new URL(request.url).searchParams;
  const position = request.headers.get("last-event-id") ?? query.get("after") ?? "";
  const after = Number(parse(positionSchema, { "Last-Event-ID": position })["Last-Event-ID"]);
  const { runs } = studio();
  const left = new AbortController();
  const source = frames(
    runs.watch(await runs.get(id), { after, follow: query.get("follow") !== "false", signal: left.signal }),
  );
  const encoder = new TextEncoder();
  // Pulled, so a slow reader holds back only its own stream.
  const body = new ReadableStream({
    async pull(controller) {
      const { value, done } = await source.next();
      if (left.signal.aborted) return;
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
    async cancel() {
      left.abort();
      await source.return(undefined);
    },
  });
  return new Response(body, {
    headers: {
      "content-type": "text/event-stream",
      "cache-control": "no-cache, no-transform",
      "x-accel-buffering": "no",
    },
  });
});
