import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/**
 * A loopback server for one test. It counts connections and records requests, whose bodies it has read.
 * With `tls`, a `key` and a `cert`, it speaks https.
 */
export async function startWebServer(answer, tls = undefined) {
  const server = tls ? createSecureServer(tls) : createServer();
  server.on("request", async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: incoming.url,
      headers: incoming.headers,
      body: await text(incoming),
    };
    record.requests.push(request);
    answer(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const record = {
    port,
    host: `127.0.0.1:${port}`,
    origin: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    requests: [],
    connections: 0,
  };
  server.on("connection", () => record.connections++);
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return record;
}
