import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { Client as OlderClient } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport as OlderStdio } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport as OlderHttp } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { assistant, calculator, model, roundRobin, scripted, step } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { ending } from "@/testing/rules";
import { COMMAND } from "@/testing/studio-process";

const pair = (url) => ({
  ...roundRobin([assistant("ann", model(url)), assistant("bob", model(url))]),
  label: "Café desk",
});

const INFO = { name: "test", version: "1" };
const CLIENTS = {
  "2026-07-28": {
    create: () => new Client(INFO, { versionNegotiation: { mode: { pin: "2026-07-28" } } }),
    Http: StreamableHTTPClientTransport,
    Stdio: StdioClientTransport,
    call: (client, params, options) => client.callTool(params, options),
  },
  "2025-11-25": {
    create: () => new OlderClient(INFO),
    Http: OlderHttp,
    Stdio: OlderStdio,
    call: (client, params, options) => client.callTool(params, undefined, options),
  },
};

describe.each(Object.entries(CLIENTS))("a client of the %s revision", (_, { create, Http, Stdio, call }) => {
  async function connect(transport) {
    const client = create();
    await client.connect(transport);
    onTestFinished(() => client.close());
    return { listTools: () => client.listTools(), callTool: (params, options?) => call(client, params, options) };
  }

  const overHttp = ({ origin }) => connect(new Http(new URL(`${origin}/mcp`)));

  test("a failing end is an error with the user's message", async () => {
    const client = await overHttp(await apiWith(() => ({ ...roundRobin([ending("No {{task}}.")]), label: "desk" })));
    expect(await client.callTool({ name: "desk", arguments: { task: "way" } })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("No way.") }],
    });
  });

  test("each team is a tool that takes a task, and reports its progress", async () => {
    const api = await apiWith(pair);
    const { team } = await api.studio.teams.import({ ...pair(api.model.url), label: "客服" }, "everything");
    const client = await overHttp(api);
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name).sort()).toEqual(["Cafe_desk", `team_${team.id}`]);
    expect(tools[0].inputSchema.required).toEqual(["task"]);
    expect(tools[0].description).toContain("ann, bob");

    const progress = [];
    const result = await client.callTool(
      { name: "Cafe_desk", arguments: { task: "Hi" } },
      {
        onprogress: ({ message }) => progress.push(message),
      },
    );
    expect(result.content).toEqual([{ type: "text", text: "Reply 2." }]);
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

  test("a stopped run and a reply that was cut short are error results that say so", async () => {
    const api = await apiWith(pair, (_, count) =>
      count === 1 ? { text: "Late", hold: latch().opened } : { text: "The sum is", finish: "length" },
    );
    const client = await overHttp(api);
    const ask = () => client.callTool({ name: "Cafe_desk", arguments: { task: "Hi" } });
    const stopped = ask();
    await expect.poll(() => api.model.requests.length).toBe(1);
    await api.studio.runs.stop((await api.query("select id from runs"))[0]);
    expect(await stopped).toMatchObject({ isError: true, content: [{ text: expect.stringContaining("was stopped") }] });
    expect(await ask()).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("token limit") }, { text: expect.stringContaining("The sum is") }],
    });
  });

  test("a quiet run still reports progress, which keeps a client's timeout from running out", async () => {
    vi.stubEnv("TEAMWRIGHT_MAX_SILENT_SECONDS", "0");
    onTestFinished(() => vi.unstubAllEnvs());
    const gate = latch();
    const client = await overHttp(await apiWith(pair, () => ({ text: "Late", hold: gate.opened })));
    const onprogress = ({ message }) => message.includes("still at work") && gate.open();
    const result = await client.callTool({ name: "Cafe_desk", arguments: { task: "Hi" } }, { onprogress });
    expect(result.content).toEqual([{ type: "text", text: "Late" }]);
  });

  test("a team that says nothing is an error", async () => {
    const client = await overHttp(await apiWith(pair, () => ""));
    expect(await client.callTool({ name: "Cafe_desk", arguments: { task: "Hi" } })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("without an answer") }],
    });
  });

  test("cancelling a call stops its run", async () => {
    const api = await apiWith(pair, () => ({ text: "Late", hold: latch().opened }));
    const cancel = new AbortController();
    const pending = (await overHttp(api)).callTool(
      { name: "Cafe_desk", arguments: { task: "Hi" } },
      {
        signal: cancel.signal,
      },
    );
    await expect.poll(() => api.model.requests.length).toBe(1);
    cancel.abort();
    await expect(pending).rejects.toThrow();
    await expect.poll(() => api.model.requests[0].isClosed).toBe(true);
  });

  test("`teamwright mcp` offers a file's team over standard input and output", async () => {
    const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
    onTestFinished(() => rmSync(appdir, { recursive: true, force: true }));
    const file = join(appdir, "team.json");
    const team = roundRobin([assistant("ann", scripted("Hello there.", "Again."))], { max_turns: 2 });
    writeFileSync(file, JSON.stringify({ ...team, label: "ann", teamwright: { budget: { max_tokens: 200 } } }));
    const args = [COMMAND, "mcp", "--team", file, "--appdir", appdir];
    const client = await connect(new Stdio({ command: process.execPath, args }));
    expect((await client.callTool({ name: "ann", arguments: { task: "Hi" } })).content).toEqual([
      { type: "text", text: "Hello there.\n\nAgain." },
    ]);
    const costly = await client.callTool({ name: "ann", arguments: { task: "Hi ".repeat(200) } });
    expect(costly).toMatchObject({ isError: true, content: [{ text: expect.stringContaining("Token budget") }, {}] });
  });

  test("`teamwright mcp --input` hides an input from the client, and offers only the teams that have it", async () => {
    const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
    onTestFinished(() => rmSync(appdir, { recursive: true, force: true }));
    const studio = await openStudio({ appdir });
    const inputs = { properties: { seats: { type: "integer" }, tone: { type: "string" } }, required: ["seats"] };
    const sum = step("sum", calculator(), { expression: "{{inputs.seats}} + 1" });
    await studio.teams.import({ ...sum, label: "sum", teamwright: { inputs } }, "everything");
    await studio.teams.import(assistant("ann", scripted("Hello.")), "everything");
    await studio.close();
    const args = (input) => [COMMAND, "mcp", "--appdir", appdir, "--input", input];
    expect(spawnSync(process.execPath, args("seat=2")).status).toBe(2);

    const client = await connect(new Stdio({ command: process.execPath, args: args("seats=2") }));
    const { tools } = await client.listTools();
    expect(tools.map(({ inputSchema }) => [Object.keys(inputSchema.properties), inputSchema.required])).toEqual([
      [["tone", "task"], ["task"]],
    ]);
    const call = (more) => client.callTool({ name: "sum", arguments: { task: "Hi", ...more } });
    expect((await call()).content).toEqual([{ type: "text", text: "3" }]);
    expect(await call({ seats: 9 })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringMatching(/fixed/) }],
    });
  });
});
