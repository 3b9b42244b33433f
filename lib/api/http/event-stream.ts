import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { setImmediate as nextTask } from "node:timers/promises";
import { jsonPieces, PIECE } from "@/lib/base/json/pieces";
import { KEEP_ALIVE_MS, StreamedAnswer, UNBUFFERED } from "./streamed-answer";

/** The frames of these events, in texts of a bounded length. Without events, it gives one empty text. */
export function* frames(events: { seq?: number; event: unknown }[]): Generator<string> {
  let text = "";
  for (const { seq, event } of events) {
    text += `${seq === undefined ? "" : `id: ${seq}\n`}data: `;
    for (const piece of jsonPieces(event)) {
      text += piece;
      if (text.length < PIECE) continue;
      yield text;
      text = "";
    }
    text += "\n\n";
  }
  yield text;
}

/**
 * An answer of server-sent events. `write` gives its text, or between frames an empty text when it has had nothing to say
 * for a while, and its signal aborts when the reader leaves. It is pulled, so a slow reader holds back only its own stream.
 */
export class EventStream extends StreamedAnswer {
  constructor(private readonly write: (signal: AbortSignal) => AsyncGenerator<string>) {
    super();
  }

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
      if (response.write(text || ":\n\n")) continue;
      // A write that the system takes at once drains within this turn of the event loop, so other work needs the next.
      await Promise.allSettled([once(response, "drain", { signal }), nextTask()]);
    }
    response.off("close", leave).end();
  }
}
