import { Readable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { toolsOf } from "@/testing/mcp/call";
import { answerRaw } from "@/testing/mcp/raw-server.mjs";
import { mcpTool } from "@/testing/mcp/servers";
import { startWebServer } from "@/testing/web-server";

function* forEver(piece) {
  for (;;) yield piece;
}

test.each([
  ["JSON", 200, "application/json", " ".repeat(50_000)],
  ["one event", 200, "text/event-stream", "data: ".repeat(10_000)],
  ["keep-alive lines", 200, "text/event-stream", `:${" ".repeat(50_000)}\n\n`],
  ["an error", 500, "text/plain", "No. ".repeat(10_000)],
])("a remote server that answers with %s without end is given up at the limit", async (_, status, type, piece) => {
  vi.stubEnv("TEAMWRIGHT_MAX_MCP_MESSAGE_MB", "1");
  onTestFinished(() => vi.unstubAllEnvs());
  const { origin } = await startWebServer(({ method, body }, response) => {
    if (body.includes("server/discover")) return response.writeHead(404).end();
    if (body.includes("tools/call"))
      return Readable.from(forEver(piece)).pipe(response.writeHead(status, { "content-type": type }));
    const answer = method === "POST" && answerRaw({}, body);
    response.writeHead(answer ? 200 : method === "POST" ? 202 : 405, { "content-type": "application/json" });
    response.end(answer || "");
  });
  const { call } = toolsOf(mcpTool({ type: "StreamableHttpServerParams", url: origin }, "repeat"));
  expect(await call("repeat")).toMatchObject({
    isError: true,
    content: expect.stringMatching(/more than 1 MB.*TEAMWRIGHT_MAX_MCP_MESSAGE_MB/),
  });
});
