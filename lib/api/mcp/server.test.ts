import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, onTestFinished, test } from "vitest";
import { assistant, model, roundRobin, scripted } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { COMMAND } from "@/testing/studio-process";

const pair = (url) => ({
  ...roundRobin([assistant("ann", model(url)), assistant("bob", model(url))]),
  label: "Café desk",
});

async function connect(transport) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  onTestFinished(() => client.close());
  return client;
}

const overHttp = ({ origin }) => connect(new StreamableHTTPClientTransport(new URL(`${origin}/mcp`)));

test("each team is a tool that takes a task, and reports its progress", async () => {
  const api = await apiWith(pair);
  const { team } = await api.studio.teams.import({ ...pair(api.model.url), label: "客服" }, "everything");
  const client = await overHttp(api);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name).sort()).toEqual(["Cafe_desk", `team_${team.id}`]);
  expect(tools[0].inputSchema.required).toEqual(["task"]);
  expect(tools[0].description).toContain("ann, bob");

  const progress = [];
  const result = await client.callTool({ name: "Cafe_desk", arguments: { task: "Hi" } }, undefined, {
    onprogress: ({ message }) => progress.push(message),
  });
  expect(result).toEqual({ content: [{ type: "text", text: "Reply 2." }] });
  expect(progress).toEqual(["ann is thinking", "ann: Reply 1.", "bob is thinking", "bob: Reply 2."]);
});

test("a missing task, an unknown team and a failed run are error results", async () => {
  const client = await overHttp(await apiWith(pair, () => ({ status: 400, text: "No such model" })));
  for (const [name, args, text] of [
    ["Cafe_desk", {}, "task"],
    ["nobody", { task: "Hi" }, "no team named"],
    ["Cafe_desk", { task: "Hi" }, "No such model"],
  ]) {
    expect(await client.callTool({ name, arguments: args })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining(text) }],
    });
  }
});

test("cancelling a call stops its run", async () => {
  const api = await apiWith(pair, () => ({ text: "Late", hold: latch().opened }));
  const cancel = new AbortController();
  const call = (await overHttp(api)).callTool({ name: "Cafe_desk", arguments: { task: "Hi" } }, undefined, {
    signal: cancel.signal,
  });
  await expect.poll(() => api.model.requests.length).toBe(1);
  cancel.abort();
  await expect(call).rejects.toThrow();
  await expect.poll(() => api.model.requests[0].isClosed).toBe(true);
});

test("`teamwright mcp` offers a file's team over standard input and output", async () => {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(appdir, { recursive: true, force: true }));
  const file = join(appdir, "team.json");
  writeFileSync(file, JSON.stringify(assistant("ann", scripted("Hello there."))));
  const args = [COMMAND, "mcp", "--team", file, "--appdir", appdir];
  const client = await connect(new StdioClientTransport({ command: process.execPath, args }));
  expect((await client.callTool({ name: "ann", arguments: { task: "Hi" } })).content).toEqual([
    { type: "text", text: "Hello there." },
  ]);
});
