// An OpenAI-compatible server on loopback that plays a script and keeps what it was sent.
import { once } from "node:events";
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";

/** A promise that a test settles by hand, to hold a reply back. */
export function latch() {
  let open: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/**
 * `script(body, count)` gives each reply: a text, or `{text, calls: [[name, args]], status, hold, finish, drops}`. With `hold`, a
 * stream sends its first half and waits for that promise, and with `drops` it ends there. `finish` is its finish reason. Any other path is an endpoint for HTTP tools, answered by
 * `onTool`.
 */
export async function startModelServer(script = (_body, count) => `Reply ${count}.`, onTool = (_request) => "done") {
  const requests = [];
  const toolRequests = [];

  const server = createServer(async (request, response) => {
    const raw = await readText(request);
    if (request.url !== "/v1/chat/completions") {
      const seen = { method: request.method, url: request.url, headers: request.headers, body: raw };
      toolRequests.push(seen);
      response.end(await onTool(seen));
      return;
    }
    const body = JSON.parse(raw);
    const seen = { ...body, headers: request.headers, isClosed: false };
    requests.push(seen);
    response.on("close", () => {
      seen.isClosed = true;
    });
    const scripted = await script(seen, requests.length);
    const reply = typeof scripted === "string" ? { text: scripted } : scripted;
    await (body.stream && !reply.status ? sendStream : sendWhole)(response, reply, requests.length);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  return {
    port,
    url: `http://127.0.0.1:${port}/v1`,
    requests,
    toolRequests,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

const usage = { prompt_tokens: 11, completion_tokens: 7, total_tokens: 18 };

const finishOf = (reply) => reply.finish ?? (reply.calls ? "tool_calls" : "stop");

function toolCalls(reply, count) {
  return reply.calls?.map(([name, args], index) => ({
    index,
    id: `call_${count}_${index}`,
    type: "function",
    function: { name, arguments: typeof args === "string" ? args : JSON.stringify(args) },
  }));
}

async function sendWhole(response, reply, count) {
  await reply.hold;
  const message = { role: "assistant", content: reply.text ?? null, tool_calls: toolCalls(reply, count) };
  const choices = [{ index: 0, message, finish_reason: finishOf(reply) }];
  const body = reply.status
    ? { error: { message: reply.text } }
    : { id: `reply-${count}`, model: "scripted", choices, usage };
  response
    .writeHead(reply.status ?? 200, { "content-type": "application/json", "retry-after-ms": "1" })
    .end(JSON.stringify(body));
}

async function sendStream(response, reply, count) {
  const send = (fields) =>
    response.write(`data: ${JSON.stringify({ id: `reply-${count}`, model: "scripted", ...fields })}\n\n`);
  const delta = (fields, finish_reason = null) => send({ choices: [{ index: 0, delta: fields, finish_reason }] });
  const words = reply.text?.match(/\S+\s*/g) ?? [];
  const half = Math.ceil(words.length / 2);
  response.writeHead(200, { "content-type": "text/event-stream" });
  for (const content of words.slice(0, half)) delta({ content });
  await reply.hold;
  if (reply.drops) return response.end();
  for (const content of words.slice(half)) delta({ content });
  if (reply.calls) delta({ tool_calls: toolCalls(reply, count) });
  delta({}, finishOf(reply));
  send({ choices: [], usage });
  response.end("data: [DONE]\n\n");
}
