// An OpenAI server that does what the task says: "hang", "fail", or anything else for a reply.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

export const REPLY = "Water the garden in the morning, and weed it once a week.";
const usage = { prompt_tokens: 500, completion_tokens: 12 };

async function answer(request, response) {
  const { messages, tools, stream } = await json(request);
  const task = messages.at(-1).content;
  const send = (delta, finish_reason) =>
    response.write(`data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason }], usage })}\n\n`);
  const sendWhole = (message, finish_reason) =>
    response
      .writeHead(200, { "content-type": "application/json" })
      .end(JSON.stringify({ choices: [{ message: { role: "assistant", ...message }, finish_reason }], usage }));

  if (task === "fail") response.writeHead(400).end('{"error": {"message": "The task says so."}}');
  else if (tools) {
    const call = { name: "work", arguments: JSON.stringify({ seconds: task === "hang" ? 20 : 0 }) };
    sendWhole({ tool_calls: [{ id: "call_1", type: "function", function: call }] }, "tool_calls");
  } else if (stream) {
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (const content of REPLY.split(/(?= )/)) await sleep(2, send({ content }));
    if (task === "hang") return;
    send({}, "stop");
    response.end("data: [DONE]\n\n");
  } else if (task !== "hang") sendWhole({ content: REPLY }, "stop");
}

export async function startModel() {
  const server = createServer((request, response) => answer(request, response).catch(() => response.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}
