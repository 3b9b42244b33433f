import { describe, expect, test } from "vitest";
import { temporaryFile } from "@/testing/files";
import { toolsOf } from "@/testing/mcp/call";
import { answerRaw } from "@/testing/mcp/raw-server.mjs";
import { mcpTool, mcpWorkbench, tides, unruly } from "@/testing/mcp/servers";
import { startWebServer } from "@/testing/web-server";

describe.each(["stdio", "HTTP"])("a server of the 2026-07-28 revision over %s", (transport) => {
  test("is called with the headers that its schemas ask for, and its data reaches the model", async () => {
    const { call } = toolsOf(mcpWorkbench(await tides(transport, "reject")));
    expect((await call("era")).content).toBe("modern");
    expect((await call("high_tide", '{"port": "Málaga"}')).content).toBe("High tide in Málaga is at 06:12.");
    expect((await call("ports")).content).toBe('Found 2 ports\n["Brest","Vigo"]');
    expect(await call("confirm")).toMatchObject({ isError: true, content: expect.stringMatching(/roots/) });
  });

  test("is kept when one call times out", async () => {
    const timeouts = { read_timeout_seconds: 0.5, sse_read_timeout: 0.5 };
    const { call, notices } = toolsOf(mcpTool({ ...(await tides(transport, "reject")), ...timeouts }, "wait"));
    for (const _ of [1, 2]) expect((await call("wait")).content).toContain("gave no answer within 0.5 s");
    expect(notices).toEqual([]);
  });
});

test("of both revisions, the newer is spoken", async () => {
  expect((await toolsOf(mcpWorkbench(await tides("HTTP"))).call("era")).content).toBe("modern");
});

test.each([
  ["refuse", 1],
  ["refuse without an id", 1],
  ["ignore", 1],
  ["exit", 2],
])("an older command whose answer to the probe is to %s is reached", async (ON_PROBE, starts) => {
  const server = unruly({ env: { ON_PROBE } });
  const { call, notices } = toolsOf(mcpWorkbench(server.params));
  expect((await call("pid")).content).toMatch(/^\d+$/);
  expect([server.starts(), notices]).toEqual([starts, []]);
  await expect.poll(server.survivors).toHaveLength(2);
});

test.each([
  [500, "text/plain", "Internal error"],
  [404, "text/plain", "Not found"],
  [403, "text/html", "<h1>Blocked</h1>"],
  [200, "text/html", "<h1>Hello</h1>"],
  [200, "application/json", '{"jsonrpc":"2.0","id":null,"error":{"code":-32600,"message":"Not initialized"}}'],
])("an older server that answers the probe with %i and %s is reached", async (status, type, text) => {
  const { origin } = await startWebServer(({ method, body }, response) => {
    if (body.includes("server/discover")) return response.writeHead(status, { "content-type": type }).end(text);
    const answer = method === "POST" && answerRaw({}, body);
    response.writeHead(answer ? 200 : method === "POST" ? 202 : 405, { "content-type": "application/json" });
    response.end(answer || "");
  });
  const params = { type: "StreamableHttpServerParams", url: origin };
  expect((await toolsOf(mcpTool(params, "repeat")).call("repeat")).content).toContain("tools/call");
});

test("a command that has only the newer revision, and is slow to start, is reached", async () => {
  const { command, args } = await tides("stdio", "reject");
  // The first start never hears the probe, as if it had been too slow for it.
  const script = 'if mkdir "$0" 2> /dev/null; then read -r probe; fi; exec "$@"';
  const params = { command: "/bin/sh", args: ["-c", script, `${temporaryFile("")}.started`, command, ...args] };
  expect((await toolsOf(mcpWorkbench(params)).call("era")).content).toBe("modern");
});
