// MCP servers for tests, and the components that use them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMcpHandler } from "@modelcontextprotocol/server";
import { onTestFinished } from "vitest";
import { component } from "../components";
import { temporaryFile } from "../files";
import { startWebServer } from "../web-server";
import { serveFetch } from "./oauth-server";
import { answerRaw } from "./raw-server.mjs";
import { tideServer } from "./tide-server.mjs";

const EVERYTHING = createRequire(import.meta.url).resolve("@modelcontextprotocol/server-everything/dist/index.js");
const LOOPBACK_ONLY = pathToFileURL(join(import.meta.dirname, "loopback-only.mjs")).href;
const REMOTES = { streamableHttp: ["StreamableHttpServerParams", "mcp"], sse: ["SseServerParams", "sse"] };

export const TRANSPORTS = ["stdio", ...Object.keys(REMOTES)];

export function mcpWorkbench(server_params, fields = {}) {
  return component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params, ...fields });
}

export function mcpTool(server_params, name, inputSchema = { type: "object", properties: {} }) {
  const provider = `autogen_ext.tools.mcp.${server_params.type.replace("ServerParams", "McpToolAdapter")}`;
  return component(provider, "tool", { server_params, tool: { name, inputSchema } });
}

function stdio(...args) {
  return { type: "StdioServerParams", command: process.execPath, args, read_timeout_seconds: 20 };
}

/** The published reference server. One that is reached over HTTP runs until `stop` or the end of the test. */
export async function everything(transport, port = 0) {
  if (transport === "stdio") return { params: stdio(EVERYTHING, "stdio") };
  const options = { env: { PORT: String(port) }, stdio: ["ignore", "pipe", "ignore"] };
  const child = spawn(process.execPath, ["--import", LOOPBACK_ONLY, EVERYTHING, transport], options);
  const exited = once(child, "exit");
  async function stop() {
    child.kill("SIGKILL");
    await exited;
  }
  onTestFinished(stop);
  const bound = await new Promise((resolve) =>
    child.stdout.on("data", (chunk) => /^\d+$/m.test(chunk) && resolve(Number(/^\d+$/m.exec(chunk)))),
  );
  const [type, path] = REMOTES[transport];
  return { params: { type, url: `http://127.0.0.1:${bound}/${path}` }, port: bound, stop };
}

export function unruly(fields = {}) {
  const file = temporaryFile("", "pids.txt");
  const starts = () => readFileSync(file, "utf8").split("\n").filter(Boolean);
  return {
    params: { ...stdio(join(import.meta.dirname, "unruly-server.mjs"), file), ...fields },
    starts: () => starts().length,
    /** The ids of its processes that still run. One that has ended and awaits its parent does not count. */
    survivors() {
      const ids = starts().flatMap((line) => line.split(" "));
      const rows = execFileSync("ps", ["-A", "-o", "pid=,stat="], { encoding: "utf8" }).trim().split("\n");
      return rows
        .map((row) => row.trim().split(/\s+/))
        .filter(([id, state]) => ids.includes(id) && !state.startsWith("Z"));
    },
  };
}

/** `tideServer` over stdio or HTTP. With `legacy` "reject", it speaks only the 2026-07-28 revision. */
export async function tides(transport, legacy) {
  if (transport === "stdio") return stdio(join(import.meta.dirname, "tide-stdio.mjs"), legacy ?? "serve");
  const { port, close } = await serveFetch(createMcpHandler(tideServer, { legacy }).fetch);
  onTestFinished(close);
  return { type: "StreamableHttpServerParams", url: `http://127.0.0.1:${port}/mcp` };
}

export const RAW_TRANSPORTS = ["stdio", "JSON over HTTP", "events over HTTP", "SSE"];

/** The params of a server that answers as `answerRaw` does. */
export async function raw(transport, answers) {
  if (transport === "stdio")
    return stdio(join(import.meta.dirname, "raw-server.mjs"), Buffer.from(JSON.stringify(answers)).toString("base64"));
  const EVENTS = { "content-type": "text/event-stream" };
  let stream;
  const { origin } = await startWebServer(({ method, body }, response) => {
    if (method === "GET" && transport === "SSE") {
      stream = response.writeHead(200, EVENTS);
      return stream.write("event: endpoint\ndata: /messages\n\n");
    }
    if (method !== "POST") return response.writeHead(405).end();
    const answer = answerRaw(answers, body);
    if (answer && stream) stream.write(`event: message\r\ndata: ${answer}\r\n\r\n`);
    if (!answer || stream) return response.writeHead(202).end();
    if (transport === "JSON over HTTP")
      return response.writeHead(200, { "content-type": "application/json" }).end(answer);
    response.writeHead(200, EVENTS).end(`: a comment\n\ndata: ${answer.replace(",", ",\ndata: ")}\n\n`);
  });
  return { type: transport === "SSE" ? "SseServerParams" : "StreamableHttpServerParams", url: origin };
}
