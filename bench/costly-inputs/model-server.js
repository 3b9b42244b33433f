// A streaming OpenAI server, run as a process of its own. The path gives the script: /<name>/<amount>/v1/….
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

const delta = (fields, finish_reason) => `data: ${JSON.stringify({ choices: [{ delta: fields, finish_reason }] })}\n\n`;
const usage = { prompt_tokens: 50, completion_tokens: 50 };
const end = (reason) => `${delta({}, reason)}data: ${JSON.stringify({ choices: [], usage })}\n\ndata: [DONE]\n\n`;

let served = 0;

const SCRIPTS = {
  /** An ordinary reply, at fifty words a second. */
  async *chat(words) {
    for (let count = 0; count < words; count++) yield await sleep(20, delta({ content: "word " }));
    yield end("stop");
  },
  /** Calls the agent's one tool, with the task as its arguments. */
  *call(_, { messages, tools }) {
    const called = { name: tools[0].function.name, arguments: messages.at(-1).content };
    yield delta({ tool_calls: [{ index: 0, id: `call_${served}`, function: called }] }) + end("tool_calls");
  },
  *tokens(count) {
    for (let sent = 0; sent < count; sent += 1000) yield delta({ content: "word " }).repeat(1000);
    yield end("stop");
  },
  /** Each differs from the others, so that each is stored. */
  *characters(count) {
    yield delta({ content: `Reply ${served}. `.padEnd(count, "and so on ") }) + end("stop");
  },
  *endless() {
    for (;;) yield delta({ content: "and so on ".repeat(20) }).repeat(100);
  },
};

const server = createServer(async (request, response) => {
  const [, name, amount] = request.url.split("/");
  const pieces = Readable.from(SCRIPTS[name](Number(amount), await json(request)));
  served++;
  response.on("close", () => pieces.destroy());
  pieces.pipe(response.writeHead(200, { "content-type": "text/event-stream" }));
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
