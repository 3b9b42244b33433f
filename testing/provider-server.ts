// A loopback server whose every byte a test decides, for imitating one provider's habits.
import { once } from "node:events";
import { createServer } from "node:http";
import { json as readJson } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { World } from "@/lib/runs/world";
import { Credentials } from "@/lib/security/credentials";

/**
 * `answer(body, {count, url, headers})` gives `{status, headers, json}`, `{text}`, or `{pieces, ending}`. Each piece is
 * written by itself; `ending` is "cut" to drop the connection or "stall" to leave it open. The server ends with the test.
 */
export async function startProvider(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const seen = { body: await readJson(request), url: request.url, headers: request.headers };
    const reply = await answer(seen.body, { ...seen, count: requests.push(seen) });
    const type = reply.pieces ? "text/event-stream" : reply.json ? "application/json" : "text/plain";
    response.writeHead(reply.status ?? 200, { "content-type": type, ...reply.headers });
    for (const piece of reply.pieces ?? [reply.text ?? JSON.stringify(reply.json)]) {
      await new Promise((resolve) => response.write(piece, resolve));
      await nextTurn();
    }
    if (reply.ending === "cut") response.socket.end();
    else if (reply.ending !== "stall") response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  async function close() {
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
    // The client shares this event loop, and needs a whole round of it to see that its idle connection has gone.
    await nextTurn();
    await nextTurn();
  }
  onTestFinished(close);
  return { origin, url: `${origin}/v1`, requests, close, bodies: () => requests.map(({ body }) => body) };
}

export function completion(message, { finish_reason = "stop", prompt_tokens = 11 } = {}) {
  const choices = [{ index: 0, message: typeof message === "string" ? { content: message } : message, finish_reason }];
  return { json: { choices, usage: { prompt_tokens, completion_tokens: 7 } } };
}

export function refusal(status, message, fields = {}) {
  return { status, headers: { "retry-after-ms": "0" }, json: { error: { message, ...fields } } };
}

export function wireCall(id, name, args) {
  return { id, type: "function", function: { name, arguments: args } };
}

export function event(data) {
  return `data: ${JSON.stringify(data)}\n\n`;
}

export function delta(fields, finish_reason = null) {
  return event({
    choices: [{ index: 0, delta: typeof fields === "string" ? { content: fields } : fields, finish_reason }],
  });
}

export function streamOf(...deltas) {
  return { pieces: [...deltas.map((fields) => delta(fields)), delta({}, "stop"), "data: [DONE]\n\n"] };
}

export function said(source, content) {
  return { type: "UserMessage", source, content };
}

export function credentialsWith(environment = {}, consent = "all") {
  return new Credentials({ environment, stored: new Map(), consent });
}

/** One model call. It gives `{result}` or `{error}`, with the chunks and the notices on the way. */
export async function askModel(client, { environment, consent, habits, signal, position = 0, ...request } = {}) {
  const credentials = credentialsWith(environment, consent);
  credentials.prepare(client);
  const [chunks, notices] = [[], []];
  const call = {
    client,
    position,
    request: { messages: [said("user", "Hi")], tools: [], stream: false, ...request },
    onChunk: (text) => chunks.push(text),
  };
  const outcome = await new World({ credentials, habits })
    .callModel(call, signal ?? new AbortController().signal, (text) => notices.push(text))
    .then(
      (result) => ({ result }),
      (error) => ({ error }),
    );
  return { ...outcome, chunks, notices };
}
