import { dirname } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { anyParams } from "@/lib/config/kinds/tools/mcp-server";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import { Credentials } from "@/lib/security/credentials";
import { temporaryFile } from "@/testing/files";
import { everything, unruly } from "@/testing/mcp/servers";
import { startWebServer } from "@/testing/web-server";
import { withServer } from "./shared-server";

function openSession(params) {
  const home = dirname(temporaryFile(""));
  const workspace = new SessionWorkspace({ appdir: home, home });
  onTestFinished(() => workspace.end());
  const { signal } = new AbortController();
  function call(name, args = {}, environment = {}) {
    const credentials = new Credentials({ environment, stored: new Map(), consent: "all" });
    const context = { credentials, signal, workspace: workspace.view(signal, () => {}), onNotice() {} };
    return withServer(anyParams.parse(params), context, (server, patience) =>
      server.callTool({ name, inputSchema: {} }, args, patience),
    );
  }
  return { call, workspace };
}

test.each(["streamableHttp", "sse"])(
  "over %s, a server that dies fails the call under way and is found again",
  async (transport) => {
    const server = await everything(transport);
    const { call } = openSession(server.params);
    const slow = call("trigger-long-running-operation", { duration: 60, steps: 1 }).catch((error) => error);
    await call("echo", { message: "one" });
    await server.stop();
    expect((await slow).message).toContain("the next call connects again");
    await everything(transport, server.port);
    expect((await call("echo", { message: "two" })).content[0].text).toBe("Echo: two");
  },
);

test("a session that the server has forgotten is opened again, and the last one is ended", async () => {
  let sessions = 0;
  const server = await startWebServer(({ method, headers, body }, response) => {
    const { id, method: asked, params } = JSON.parse(body || "{}");
    if (id === undefined) return response.writeHead(method === "GET" ? 405 : 202).end();
    if (headers["mcp-session-id"] === "1") return response.writeHead(404).end();
    const isStart = asked === "initialize";
    if (isStart) response.setHeader("mcp-session-id", ++sessions);
    const result = isStart
      ? { ...params, serverInfo: params.clientInfo }
      : { content: [{ type: "text", text: "done" }] };
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ jsonrpc: "2.0", id, result }));
  });
  const { call, workspace } = openSession({ url: server.origin });
  expect((await call("work")).content[0].text).toBe("done");
  await workspace.end();
  expect(server.requests.at(-1)).toMatchObject({ method: "DELETE", headers: { "mcp-session-id": "2" } });
});

test("a changed secret gets a new child, and the old one ends", async () => {
  const server = unruly({ env: { API_KEY: "${KEY}" } });
  const { call } = openSession(server.params);
  for (const KEY of ["first", "first", "second"]) await call("pid", {}, { KEY });
  expect(server.starts()).toBe(2);
  await expect.poll(server.survivors).toHaveLength(2);
});

test("a stop while the server is starting leaves nothing behind", async () => {
  const server = unruly();
  const { args } = server.params;
  // It reads nothing, and so never answers.
  const { call, workspace } = openSession({
    command: "/bin/sh",
    args: ["-c", '"$@" < /dev/null', "sh", process.execPath, ...args],
  });
  const outcome = call("pid").catch((error) => error);
  await expect.poll(server.starts, { timeout: 20_000 }).toBe(1);
  await workspace.closeResources();
  expect((await outcome).message).toContain("did not start");
  await expect.poll(server.survivors).toEqual([]);
});
