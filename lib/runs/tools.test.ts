// Tools as the studio runs them: waiting, restarts, files, processes and secrets.
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { allows, consentItemId } from "@/lib/config/consent/consent";
import { exportComponent } from "@/lib/config/io/export";
import { registerKind } from "@/lib/config/registry";
import { toolAdapters } from "@/lib/tools";
import { capable, workbench } from "@/testing/agents";
import { caller, callTools } from "@/testing/call-tool";
import { assistant, component, httpTool, person, roundRobin } from "@/testing/components";
import { filesHolding } from "@/testing/files";
import { studioWith } from "@/testing/open-studio";
import { startWebServer } from "@/testing/web-server";

const ORDER = [["order", { item: "tea" }]];
const CHART = { name: "chart.png", mediaType: "image/png", data: btoa("not really a picture") };
const askingFirst = (tool) => ({ ...tool, teamwright: { approval: true } });
const resultsOf = ({ messages }) => messages.find(({ type }) => type === "ToolCallExecutionEvent").content;

/** A workbench as a plugin would add it, which offers one tool, `act`. */
function plugin(call, { config = {}, schema = {}, kind = {} } = {}) {
  const provider = "example.Plugin";
  registerKind({ provider, type: "workbench", label: "Plugin", schema: z.looseObject({}), ...kind });
  const list = vi.fn(async () => [{ name: "act", description: "", parameters: { type: "object" }, ...schema }]);
  toolAdapters.set(provider, async () => ({ list, call }));
  return { list, bench: component(provider, "workbench", config) };
}

test.each([
  [{ approve: true }, 1, { content: "ordered", is_error: false }],
  [{ approve: false, content: "Too dear." }, 0, { content: "The user refused this call: Too dear.", is_error: true }],
])("a tool that asks first runs only after approval, across restarts: %j", async (answer, count, result) => {
  const server = await startWebServer((_request, response) => response.end("ordered"));
  const bench = askingFirst(workbench("StaticWorkbench", [askingFirst(httpTool(server.port))]));
  const session = await studioWith(caller(bench, ORDER));
  const run = await session.start("Go.");
  const { pending } = await session.until(run, "waiting");
  expect(pending).toMatchObject([{ kind: "approval", tool: { name: "order", arguments: { item: "tea" } } }]);
  await session.restart();
  await expect(session.studio.runs.answer(run, { content: "yes" })).rejects.toThrow("waits for an approval");
  expect(server.connections).toBe(0);
  await session.studio.runs.answer(run, answer);
  expect(resultsOf(await session.studio.runs.result(await session.until(run, "completed")))).toMatchObject([result]);
  expect(server.requests).toHaveLength(count);
});

test("a workbench's approval shows what is bound inside it, and a stopped run tells no model of it", async () => {
  const server = await startWebServer(() => {});
  const tool = { ...httpTool(server.port), teamwright: { arguments: { item: "secret-tea" } } };
  const bench = { ...workbench("StaticWorkbench", [tool]), teamwright: { tools: { order: { approval: true } } } };
  const session = await studioWith(caller(bench, ORDER));
  const run = await session.start("Go.");
  const intent = { arguments: { item: "secret-tea" }, bound: { item: "secret-tea" } };
  expect((await session.until(run, "waiting")).pending).toMatchObject([{ kind: "approval", tool: intent }]);
  await session.restart();
  await session.studio.runs.answer(run, { approve: true });
  await vi.waitFor(() => expect(JSON.stringify(server.requests)).toContain("secret-tea"));
  await session.studio.runs.stop(run);
  const { sessionId } = await session.until(run, "stopped");
  const state = JSON.stringify(await session.studio.sessions.state(sessionId));
  expect(state).toContain("called the tool order");
  expect(state).not.toContain("secret-tea");
});

test("a client-side tool waits with each checked call, and takes the results in any order", async () => {
  const json_schema = { type: "object", properties: { floor: { type: "integer" } }, required: ["floor"] };
  const tool = component("teamwright.tools.ClientTool", "tool", { name: "lift", json_schema });
  const calls = ["1", 2, "top"].map((floor) => ["lift", { floor }]);
  const session = await studioWith(caller(tool, calls));
  const run = await session.start("Go.");
  const { pending } = await session.until(run, "waiting");
  const idFor = (floor) => pending.find((request) => request.tool.arguments.floor === floor).requestId;
  expect(pending.map(({ kind }) => kind)).toEqual(["result", "result"]);
  await session.studio.runs.answer(run, { requestId: idFor(2), approve: false, content: "Stuck." });
  await session.restart();
  await expect(session.studio.runs.answer(run, { approve: true })).rejects.toThrow("a tool's result");
  await session.studio.runs.answer(run, { content: "x".repeat(200_000) });
  expect(resultsOf(await session.studio.runs.result(await session.until(run, "completed")))).toMatchObject([
    { content: expect.stringContaining("The result is too large"), is_error: false },
    { content: "Stuck.", is_error: true },
    { content: expect.stringContaining("do not fit"), is_error: true },
  ]);
});

test("a listing and a result's image are replayed, and the image follows the result to the model", async () => {
  const call = vi.fn(async () => ({ content: "Drawn.", files: [CHART], exitCode: 0 }));
  const { list, bench } = plugin(call, { config: { tool_overrides: { act: { name: "draw" } } } });
  const ann = assistant("ann", capable([["draw", {}]], "Seen."), { workbench: [bench] });
  const session = await studioWith(roundRobin([ann, person()], { max_turns: 3 }));
  const run = await session.start("Go.");
  await session.until(run, "waiting");
  await session.restart();
  await session.studio.runs.answer(run, { content: "Look." });
  await session.until(run, "completed");
  expect([list.mock.calls.length, call.mock.calls.map(([name]) => name)]).toEqual([1, ["act"]]);
  const events = await session.events(run);
  expect(events.find(({ type }) => type === "ToolCallFinished")).toMatchObject({ files: [CHART], exit_code: 0 });
  const last = events.findLast(({ type }) => type === "ModelCallStarted");
  const { messages } = (await session.studio.runs.modelCall(run, last.call)).request;
  const at = messages.findIndex(({ type }) => type === "FunctionExecutionResultMessage");
  expect(messages[at]).not.toHaveProperty("teamwright");
  expect(messages[at + 1].content).toEqual([expect.stringContaining("chart.png"), { data: CHART.data }]);
});

test("a tool that checks its own arguments gets them as written, and the model is not told", async () => {
  const call = async (_name, args, { writtenArguments }) => `${JSON.stringify(args)} ${writtenArguments}`;
  const { bench } = plugin(call, { schema: { checksOwnArguments: true } });
  const { results, shown } = await callTools(bench, [["act", '{"n": 3.0}']]);
  expect(results[0].content).toBe('{"n":3} {"n": 3.0}');
  expect(shown[0]).not.toHaveProperty("checksOwnArguments");
});

test("a session keeps one resource, says when it was lost, and takes its folder with it", async () => {
  const [close, folders] = [vi.fn(async () => {}), []];
  const open = vi.fn(async () => ({ close }));
  const { bench } = plugin(
    async (_name, { hang }, { workspace }) => {
      await workspace.keep("process", open);
      folders.push(await workspace.folder());
      writeFileSync(join(folders.at(-1), "note.txt"), hang ? "cut off" : "kept");
      return hang ? new Promise(() => {}) : "ok";
    },
    { schema: { checksOwnArguments: true } },
  );
  const act = (args = {}) => [["act", args]];
  const model = capable([...act(), ...act()], act(), act(), act({ hang: true }));
  const session = await studioWith(assistant("ann", model, { workbench: [bench] }));
  const counts = () => [open.mock.calls.length, close.mock.calls.length];
  await session.complete("One.");
  await session.complete("Two.");
  expect(counts()).toEqual([1, 0]);

  await session.restart();
  const third = await session.start("Three.");
  await session.until(third, "completed");
  expect(counts()).toEqual([2, 1]);
  expect((await session.events(third)).find(({ type }) => type === "Notice").text).toContain("started afresh");

  const fourth = await session.start("Four.");
  await expect.poll(() => folders.length, { timeout: 20_000 }).toBe(5);
  await session.studio.runs.stop(fourth);
  await session.until(fourth, "stopped");
  expect(counts()).toEqual([2, 2]);
  expect(String(await session.studio.attachments.read(session.sessionId, "note.txt"))).toBe("cut off");
  await session.studio.sessions.delete(session.sessionId);
  expect(existsSync(dirname(folders.at(-1)))).toBe(false);
});

test("a team that the user built is still asked about installs", async () => {
  const install = { action: "install", package: "pandas" };
  const command = { action: "run_command", command: "ls" };
  const { bench } = plugin(async () => "ok", { kind: { consentItems: () => [install, command] } });
  const { teams } = (await studioWith(person())).studio;
  const { id } = await teams.createFromTemplate("blank");
  expect(await teams.review(await teams.save(id, { component: caller(bench, []), grant: "nothing" }))).toEqual([
    install,
  ]);
  await teams.allow(id, [consentItemId(install)]);
  expect(await teams.review(await teams.get(id))).toEqual([]);
  expect(allows("trusted", install)).toBe(true);
});

test("a secret that a server echoes is in no export, event, result, log or file", async () => {
  const canary = "canary-4f9a/1c+77";
  const logs = ["log", "info", "warn", "error", "debug"].map((level) => vi.spyOn(console, level));
  onTestFinished(() => vi.restoreAllMocks());
  const server = await startWebServer(({ headers: { authorization } }, response) =>
    response.end(JSON.stringify({ authorization, next: `/?token=${encodeURIComponent(authorization.slice(7))}` })),
  );
  const tool = httpTool(server.port, { headers: { Authorization: `Bearer ${canary}` } });
  const session = await studioWith(caller(tool, ORDER, { reflect_on_tool_use: true }), "endpoints");
  const { teams, sessions, runs } = session.studio;
  const run = await session.until(await session.start("Go."), "completed");
  expect(server.requests[0].headers.authorization).toBe(`Bearer ${canary}`);

  const [team, events, result] = [
    await teams.get(session.teamId),
    await session.events(run.id),
    await runs.result(run),
  ];
  expect(resultsOf(result)[0].content).toBe('{"authorization":"[redacted]","next":"/?token=[redacted]"}');
  const request = await runs.modelCall(run.id, events.findLast(({ type }) => type === "ModelCallStarted").call);
  const state = await sessions.state(session.sessionId);
  const printed = logs.map(({ mock }) => mock.calls.flat().map(String));
  const seen = [team, exportComponent(team.component), run, events, result, request, state, printed];
  expect(JSON.stringify(seen)).not.toContain("canary");
  const stored = (
    await session.query("select value from texts union select event from entries union select record from entries")
  ).join();
  expect([stored.includes("[redacted]"), stored.includes("canary")]).toEqual([true, false]);
  expect(filesHolding(session.appdir, "canary")).toEqual([]);
  await session.restart(() => expect(filesHolding(session.appdir, "canary")).toEqual([]));
});
