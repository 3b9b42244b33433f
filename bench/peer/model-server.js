// The scripted OpenAI server, run as a process of its own. The path gives the script: /<delay in ms>/<chunks>/v1/….
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { nextReply, nextWord } from "./prose.js";

/** What it has answered since it was last asked. */
let calls = [];

function envelope(object, { model }, fields) {
  return JSON.stringify({ id: `chatcmpl-${calls.length}`, object, created: 1_750_000_000, model, ...fields });
}

function usageOf({ messages }, completion_tokens) {
  const prompt_tokens = 50 * messages.length;
  return { prompt_tokens, completion_tokens, total_tokens: prompt_tokens + completion_tokens };
}

function sendWhole(response, body) {
  const content = nextReply();
  const choices = [{ index: 0, message: { role: "assistant", content }, finish_reason: "stop" }];
  response.writeHead(200, { "content-type": "application/json" });
  response.end(envelope("chat.completion", body, { choices, usage: usageOf(body, 45) }));
  return content;
}

function sendStream(response, body, chunks) {
  const send = (fields) => response.write(`data: ${envelope("chat.completion.chunk", body, fields)}\n\n`);
  const words = Array.from({ length: chunks }, () => ` ${nextWord()}`);
  response.writeHead(200, { "content-type": "text/event-stream" });
  for (const content of words) send({ choices: [{ index: 0, delta: { content }, finish_reason: null }] });
  send({ choices: [{ index: 0, delta: {}, finish_reason: "stop" }], usage: usageOf(body, chunks) });
  response.end("data: [DONE]\n\n");
  return words.join("");
}

const server = createServer({ keepAliveTimeout: 60_000 }, async (request, response) => {
  const [, delay, chunks] = request.url.split("/").map(Number);
  const body = await json(request);
  if (delay) await sleep(delay);
  const reply = body.stream ? sendStream(response, body, chunks) : sendWhole(response, body);
  calls.push({ reply, heard: body.messages.length });
});

server.listen({ port: 0, host: "127.0.0.1", backlog: 2048 }, () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
process.on("message", () => {
  process.send(calls);
  calls = [];
});
