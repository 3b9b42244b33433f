// A loopback server whose every byte a test decides, for imitating one provider's habits.
import { once } from "node:events";
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";

/**
 * `answer(body, {count, url, headers})` gives `{status, headers, json}`, `{text}`, or `{pieces, ending}`. Each piece is
 * written by itself; `ending` is "cut" to drop the connection or "stall" to leave it open.
 */
export async function startScriptedServer(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { url, headers, socket } = request;
    const text = await readText(request);
    const seen = { body: text ? JSON.parse(text) : undefined, text, url, headers, port: socket.remotePort };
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
  return { origin, url: `${origin}/v1`, requests, close, bodies: () => requests.map(({ body }) => body) };
}
