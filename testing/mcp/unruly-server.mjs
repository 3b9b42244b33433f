// A stdio MCP server that checks nothing, prints a banner, and survives both the end of its input and SIGTERM.
// It and a child of its own add their process ids to the file that its first argument names.
import { spawn } from "node:child_process";
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";

const child = spawn(process.execPath, ["-e", "setTimeout(() => {}, 60_000)"], { stdio: "inherit" });
appendFileSync(process.argv[2], `${process.pid} ${child.pid}\n`);
process.on("SIGTERM", () => {});
console.log("Unruly server 1.0 is ready");

const text = (value) => ({ content: [{ type: "text", text: JSON.stringify(value) }] });
const BEHAVIOURS = {
  pid: () => text(process.pid),
  "args.echo": text,
  photo: () => ({ content: [{ type: "image", mimeType: "image/jpeg", data: "QUJD".repeat(10_000) }] }),
  structured: () => ({ content: [], structuredContent: { count: 1 } }),
  ignore: () => undefined,
  freeze: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000),
  crash() {
    console.error(`Out of cheese. The key was ${process.env.API_KEY}.`);
    process.exit(3);
  },
};
const echoSchema = {
  type: "object",
  properties: { count: { $ref: "#/$defs/Count" }, unit: { type: "string", default: "kg" } },
  required: ["count"],
  $defs: { Count: { type: "integer" } },
};
const tools = Object.keys(BEHAVIOURS).map((name) => ({
  name,
  inputSchema: name === "args.echo" ? echoSchema : { type: "object" },
}));
const METHODS = {
  initialize: ({ protocolVersion }) => ({
    protocolVersion,
    capabilities: { tools: {} },
    serverInfo: { name: "unruly", version: "1" },
  }),
  ping: () => ({}),
  "tools/list": (params) =>
    params?.cursor ? { tools: tools.slice(2) } : { tools: tools.slice(0, 2), nextCursor: "2" },
  "tools/call": (params) => BEHAVIOURS[params.name](params.arguments),
};

/** What servers of the older revisions do with a method that they do not know. */
const refuse = (id) => console.log(JSON.stringify({ jsonrpc: "2.0", id, error: { code: -32601, message: "Unknown" } }));
const ON_PROBE = { refuse, "refuse without an id": () => refuse(null), ignore() {}, exit: () => process.exit(1) };

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  const result = METHODS[method]?.(params);
  if (result) console.log(JSON.stringify({ jsonrpc: "2.0", id, result }));
  else if (method === "server/discover") ON_PROBE[process.env.ON_PROBE ?? "refuse"](id);
}
