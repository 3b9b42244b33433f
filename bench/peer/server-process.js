import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { request } from "undici";

const POLL_MS = 10;
const KEPT_OUTPUT = 4000;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a server on a free port, which becomes its last argument, and times it until it is healthy. */
export async function spawnServer([command, ...words], { env, cwd, headers } = {}) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const spawnedAt = performance.now();
  const child = spawn(command, [...words, String(port)], { cwd, env: { ...process.env, ...env } });
  const exit = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output = (output + text).slice(-KEPT_OUTPUT);
    });
  }

  /** The body of an answer that must succeed. With `body`, the request is a POST. */
  async function call(path, body) {
    const response = await request(origin + path, {
      method: body ? "POST" : "GET",
      headers: { "content-type": "application/json", ...headers },
      body: body && JSON.stringify(body),
    });
    if (response.statusCode >= 300) throw new Error(`${path}: ${response.statusCode} ${await response.body.text()}`);
    return response.body;
  }
  const api = async (path, body) => (await call(`/api${path}`, body)).json();

  while (!(await api("/health").catch(() => false))) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${command} did not start:\n${output}`);
    await sleep(POLL_MS);
  }
  return {
    pid: child.pid,
    origin,
    healthyMs: performance.now() - spawnedAt,
    call,
    api,
    async stop(signal) {
      child.kill(signal);
      await exit;
    },
  };
}
