// A scripted OpenAI Chat Completions server, with plain routes for HttpTool.
import { once } from "node:events";
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * `replies` maps a model name to its queue. A reply is a string, or
 * `{text?, reasoning?, calls?: [{name, arguments}], usage?: [prompt, completion], delay?: ms, status?: HTTP error}`.
 * `drain()` returns what arrived since it was last called.
 */
export async function startServer(replies = {}) {
  const served = {};
  const emptyLog = () => ({ requests: {}, http: [], refused: [] });
  let log = emptyLog();

  async function complete({ model, ...request }, headers, response) {
    log.requests[model] ??= [];
    log.requests[model].push({ ...request, headers });
    const index = served[model] ?? 0;
    const scripted = replies[model]?.[index];
    const refusal = scripted === undefined ? "no scripted reply is left" : providerRefusal(request.messages);
    if (refusal) {
      log.refused.push(`${model}: ${refusal}`);
      return sendJson(response, 400, { error: { message: refusal } });
    }
    served[model] = index + 1;
    const reply = typeof scripted === "string" ? { text: scripted } : scripted;
    if (reply.delay) await sleep(reply.delay);
    if (reply.status) return sendJson(response, reply.status, { error: { message: "scripted failure" } });
    (request.stream ? sendStream : sendWhole)(response, completion(model, index + 1, reply));
  }

  async function route(request, response) {
    const url = new URL(request.url, "http://127.0.0.1");
    const text = await readText(request);
    const body = text ? JSON.parse(text) : undefined;
    const headers = sorted(Object.entries(request.headers).filter(([name]) => name.startsWith("x-case-")));
    if (url.pathname === "/v1/chat/completions") return complete(body, headers, response);

    const query = sorted(url.searchParams);
    const seen = {
      method: request.method,
      path: url.pathname,
      query,
      body: sorted(Object.entries(body ?? {})),
      headers,
    };
    log.http.push(JSON.stringify(seen));
    const [, name, rest = ""] = url.pathname.split("/");
    if (name === "echo") return sendJson(response, 200, seen);
    if (name === "say") return response.end(decodeURIComponent(rest));
    response.writeHead(404).end("no such page");
  }

  const server = createServer((request, response) =>
    route(request, response).catch((error) => sendJson(response, 400, { error: { message: error.message } })),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: server.address().port,
    drain() {
      const drained = log;
      log = emptyLog();
      return { ...drained, http: drained.http.sort().map((call) => JSON.parse(call)) }; // parallel calls race
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Why a real provider would refuse these messages, if it would. */
function providerRefusal(messages) {
  if (!messages?.length) return "there are no messages";
  let open = new Set();
  for (const message of [...messages, {}]) {
    if (message.role === "tool") {
      if (!open.delete(message.tool_call_id)) return "a tool result has no call";
    } else if (open.size) return "a tool call has no result";
    else open = new Set(message.tool_calls?.map((call) => call.id));
  }
}

/** Ids and usage depend only on the model's name and the reply's place `n` in its queue. */
function completion(model, n, { text = null, reasoning, calls, usage: [prompt, output] = [10 * n, n] }) {
  const tool_calls = calls?.map(({ name, arguments: args = {} }, i) => ({
    id: `${model}_${n}_${i + 1}`,
    type: "function",
    function: { name, arguments: typeof args === "string" ? args : JSON.stringify(args) },
  }));
  return {
    head: { id: `chatcmpl-${n}`, created: 0, model },
    message: { role: "assistant", content: text, reasoning_content: reasoning, tool_calls },
    finish_reason: calls ? "tool_calls" : "stop",
    usage: { prompt_tokens: prompt, completion_tokens: output, total_tokens: prompt + output },
  };
}

function sendWhole(response, { head, message, finish_reason, usage }) {
  sendJson(response, 200, {
    ...head,
    object: "chat.completion",
    choices: [{ index: 0, message, finish_reason }],
    usage,
  });
}

/** Usage is sent whether or not it was asked for, so `stream_options` changes no result. */
function sendStream(response, { head, message, finish_reason, usage }) {
  const pieces = (text) => text?.match(/.{1,6}/gsu) ?? [];
  const deltas = [
    { role: "assistant" },
    ...pieces(message.reasoning_content).map((reasoning_content) => ({ reasoning_content })),
    ...pieces(message.content).map((content) => ({ content })),
    ...(message.tool_calls ?? []).flatMap((call, index) => [
      { tool_calls: [{ index, ...call, function: { name: call.function.name, arguments: "" } }] },
      ...pieces(call.function.arguments).map((piece) => ({ tool_calls: [{ index, function: { arguments: piece } }] })),
    ]),
  ];
  const send = (fields) =>
    response.write(`data: ${JSON.stringify({ ...head, object: "chat.completion.chunk", ...fields })}\n\n`);
  response.writeHead(200, { "content-type": "text/event-stream" });
  for (const delta of deltas) send({ choices: [{ index: 0, delta, finish_reason: null }] });
  send({ choices: [{ index: 0, delta: {}, finish_reason }] });
  send({ choices: [], usage });
  response.end("data: [DONE]\n\n");
}

function sendJson(response, status, value) {
  response.writeHead(status, { "content-type": "application/json", "retry-after-ms": "1" }).end(JSON.stringify(value));
}

/** An object with its keys in order, or nothing when there are none. */
function sorted(entries) {
  const list = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return list.length ? Object.fromEntries(list) : undefined;
}
