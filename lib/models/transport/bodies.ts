// The ways to read a server's answer. Each takes time in step with its size, and holds no more than `limit` at once.
import { createParser, type EventSourceMessage } from "eventsource-parser";
import type { ReplyLimit } from "./reply-limits";

export interface Answer {
  contentType: string;
  /** Its text, as it comes. */
  pieces: AsyncIterable<string>;
}

/** The whole text, or its start if it has more than `most` characters. */
export async function readStart(answer: Answer, most: number): Promise<string> {
  let text = "";
  for await (const piece of answer.pieces) {
    text += piece;
    if (text.length > most) break;
  }
  return text;
}

export async function readText(answer: Answer, limit: ReplyLimit): Promise<string> {
  const text = await readStart(answer, limit.most);
  if (text.length > limit.most) throw limit.fault();
  return text;
}

/** Those that are not blank. */
export async function* readLines(answer: Answer, limit: ReplyLimit): AsyncGenerator<string> {
  let unfinished = "";
  for await (const piece of answer.pieces) {
    const lines = piece.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (unfinished.length > limit.most) throw limit.fault();
    for (const line of lines) if (line.trim()) yield line;
  }
}

/** The SDKs' own readers have no limit, and OpenAI's copies all that it holds for each event and each piece of one. */
export async function* readEvents(answer: Answer, limit: ReplyLimit): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({
    maxBufferSize: limit.most,
    onEvent: (event) => events.push(event),
    onError({ type }) {
      if (type === "max-buffer-size-exceeded") throw limit.fault();
    },
  });
  for await (const piece of answer.pieces) {
    parser.feed(piece);
    for (const event of events.splice(0)) yield event;
  }
}
