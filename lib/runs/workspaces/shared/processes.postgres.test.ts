// Real processes, each with a data folder of its own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { codeTool, executor } from "@/testing/code";
import { assistant, component, model } from "@/testing/components";
import { deploy } from "@/testing/deployment";
import { latch, startModelServer } from "@/testing/model-server";
import { StudioProcess } from "@/testing/studio-process";

const SLOW = { timeout: 240_000 };

async function serve(script) {
  const server = await startModelServer(script);
  onTestFinished(() => server.close());
  return server;
}

function formOf(name, content) {
  const form = new FormData();
  form.append("files", new File([content], name));
  return form;
}

const appdirOf = ({ child: { spawnargs } }) => spawnargs[spawnargs.indexOf("--appdir") + 1];
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);

test("files follow a session through two web processes, a killed worker, a fork and its deletion", SLOW, async () => {
  const cells = {
    first: "import os\nos.makedirs('out/empty')\nopen('out/a.txt', 'w').write(open('in.txt').read().upper())\nx = 1",
    second:
      "import os\nprint(open('out/a.txt').read(), os.listdir('out/empty'), 'x' in globals())\nos.remove('in.txt')",
  };
  const killed = latch();
  const server = await serve(
    ({ messages }, count) =>
      [
        { calls: [["CodeExecutor", { code: cells.first }]] },
        { text: "Lost.", hold: killed.opened },
        { calls: [["CodeExecutor", { code: cells.second }]] },
      ][count - 1] ?? `Saw ${messages.at(-1).content}`,
  );
  const { webs, workers, addWorker, query } = await deploy({ webs: 2 });
  const tools = [codeTool(executor("notebook"))];
  const session = await webs[0].session(assistant("ann", model(server.url), { tools, max_tool_iterations: 3 }));
  const download = async (web, id, name) => {
    const response = await web.fetch(`/api/sessions/${id}/files?name=${name}`);
    return response.ok ? response.text() : response.status;
  };
  await webs[0].fetch(`/api/sessions/${session}/files`, { method: "POST", body: formOf("in.txt", "hello") });
  expect(await download(webs[1], session, "in.txt")).toBe("hello");

  const id = await webs[1].run(session, "Go.");
  await expect.poll(() => server.requests.length, { timeout: 60_000 }).toBe(2);
  await workers[0].stop("SIGKILL");
  expect(await download(webs[0], session, "out/a.txt")).toBe("HELLO");
  const derived = await addWorker();
  const events = await webs[0].allEvents(id);
  expect(ofType(events, "ToolCallFinished").at(-1).content).toContain("HELLO [] False");
  expect(ofType(events, "Notice").map(({ text }) => text)).toEqual([expect.stringContaining("started afresh")]);
  expect(await download(webs[1], session, "in.txt")).toBe(404);

  const fork = await webs[0].api("POST", `/runs/${id}/fork`, { eventId: Number(events.at(-2).sseId) });
  await webs[1].finished(fork.id);
  const caches = () => readdirSync(join(appdirOf(derived), "cache")).filter((name) => name.startsWith(session));
  expect(caches()).toHaveLength(1);
  expect((await webs[1].fetch(`/api/sessions/${session}`, { method: "DELETE" })).ok).toBe(true);
  await expect.poll(caches).toEqual([]);
  expect(await download(webs[1], fork.sessionId, "out/a.txt")).toBe("HELLO");
  expect(await query("select distinct session_id from file_pieces")).toEqual([fork.sessionId]);
});

test("an upload, a secret and an MCP cancellation each reach another process", SLOW, async () => {
  const server = await serve(({ messages, tools }) =>
    messages.at(-1).content === "Wait."
      ? { text: "Late.", hold: latch().opened }
      : { calls: [[tools[0].function.name, { query: "select sum(total) from sales" }]] },
  );
  const { webs, addWorker } = await deploy({ webs: 2 });
  const upload = await webs[0].fetch("/api/uploads?name=sales.csv", { method: "POST", body: "total\n40\n2\n" });
  const tools = [component("teamwright.tools.SqlFile", "tool", { file: (await upload.json()).reference })];
  const team = (api_key) => assistant("ann", model(server.url, { api_key }), { tools });
  const { result } = await webs[1].finished(
    await webs[1].run(await webs[0].session(team("sk-encrypted-here")), "Sum."),
  );
  expect(result.messages.at(-1).content).toContain("42");
  expect(server.requests[0].headers.authorization).toBe("Bearer sk-encrypted-here");

  const headers = { "content-type": "application/json", accept: "application/json, text/event-stream" };
  const send = (web, message) =>
    web.fetch("/mcp", {
      method: "POST",
      headers: { ...headers, "mcp-session-id": "one" },
      body: JSON.stringify({ jsonrpc: "2.0", ...message }),
    });
  const call = send(webs[0], { id: 7, method: "tools/call", params: { name: "ann", arguments: { task: "Wait." } } });
  await expect.poll(() => server.requests.length).toBe(2);
  await send(webs[1], { method: "notifications/cancelled", params: { requestId: 7 } });
  await expect.poll(() => server.requests[1].isClosed).toBe(true);
  await (await call).text();

  const stranger = await new StudioProcess({ databaseUri: webs[0].databaseUri }).start();
  onTestFinished(() => stranger.remove());
  expect(stranger.output).toMatch(/TEAMWRIGHT_SECRET_KEY is not set, so .*\nTEAMWRIGHT_TOKEN is not set, so /);
  expect(webs[0].output).not.toContain("is not set");
  const failed = await stranger.finished(
    await stranger.run(await stranger.session(team("sk-encrypted-there")), "Sum."),
  );
  expect(failed.error).toMatch(/was encrypted with another key; .*TEAMWRIGHT_SECRET_KEY/);
  const late = await addWorker();
  await expect
    .poll(() => late.output)
    .toMatch(/These secrets were encrypted with another key, .*: API_KEY_FOR_\w+\. Give/);
});
