// The floor: the same calls with `fetch` and the same growing history, passed on to the reader and stored nowhere.
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { readEvents } from "../sse.js";
import { AGENTS, INSTRUCTIONS, MODEL, TASK } from "../team.js";

async function complete({ address, chunks }, messages, onChunk) {
  const response = await fetch(`${address}/chat/completions`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ model: MODEL, messages, stream: Boolean(chunks) }),
  });
  if (!chunks) return (await response.json()).choices[0].message.content;
  let reply = "";
  await readEvents(response.body, (data) => {
    const piece = data === "[DONE]" ? undefined : JSON.parse(data).choices[0].delta.content;
    if (!piece) return;
    reply += piece;
    onChunk(piece);
  });
  return reply;
}

async function converse(work, send) {
  const history = [{ source: "user", content: TASK }];
  for (let turn = 0; turn < work.turns; turn++) {
    const speaker = AGENTS[turn % AGENTS.length];
    const heard = history.map(({ source, content }) =>
      source === speaker ? { role: "assistant", content } : { role: "user", name: source, content },
    );
    const content = await complete(work, [{ role: "system", content: INSTRUCTIONS }, ...heard], (piece) =>
      send({ type: "ModelClientStreamingChunkEvent", source: speaker, content: piece }),
    );
    history.push({ source: speaker, content });
    send({ type: "TextMessage", source: speaker, content });
  }
}

createServer(async (request, response) => {
  if (request.url === "/api/health") return response.end('{"status":"ok"}');
  await converse(await json(request), (event) => response.write(`data: ${JSON.stringify(event)}\n\n`));
  response.end();
}).listen(Number(process.argv[2]), "127.0.0.1");
