// MCP servers for tests, and the components that use them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { component } from "../components";
import { temporaryFile } from "../files";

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
