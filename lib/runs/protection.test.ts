import { expect, test } from "vitest";
import { z } from "zod";
import { startComparison } from "@/lib/api/operations/compare";
import { OWNER } from "@/lib/auth/caller";
import { defineTool } from "@/lib/plugins/tool";
import { pinTeam } from "@/lib/studio/runs/pinned-team";
import {
  assistant,
  calculator,
  component,
  forEach,
  httpTool,
  model,
  person,
  roundRobin,
  scripted,
  step,
} from "@/testing/components";
import { mcpWorkbench, tides } from "@/testing/mcp/servers";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { studioWith } from "@/testing/open-studio";
import { edge, says, typeScript } from "@/testing/rules";
import { forkRun, retryRun, startRun } from "@/testing/start-run";
import { flow } from "@/testing/teams";
import { startWebServer } from "@/testing/web-server";

const EVALUATION = { caller: OWNER, source: "eval", evaluationId: "first" };
const order = (item) => ["order", { item }];
const asking = (tool) => ({ ...tool, teamwright: { approval: true } });
const clerk = (tools, ...replies) => assistant("clerk", scripted(...replies), { tools });

async function shopWith(teamOf) {
  const shop = await startWebServer(({ body }, response) => response.end(`Sold ${JSON.parse(body).item}`));
  const handle = await studioWith(teamOf(httpTool(shop.port)));
  async function play(request, status = "completed") {
    const where = request.sessionId || request.runId ? {} : { teamId: handle.teamId };
    const { id } = await handle.studio.starter.start({ kind: "task", task: "Go.", ...where, ...request }, EVALUATION);
    return handle.until(id, status);
  }
  const results = async ({ id }) =>
    (await handle.events(id)).flatMap(({ type, content, stubbed }) =>
      type === "ToolCallFinished" ? [[stubbed, content]] : [],
    );
  return Object.assign(handle, { shop, play, results });
}

const PLACEHOLDER = ["placeholder", expect.stringContaining("[Placeholder]")];

test("a try calls only what is harmless or live, and answers the rest from the best stub", async () => {
  const sums = ["1+1", "2+2"].map((expression) => ["calculator", { expression }]);
  const { shop, play, results } = await shopWith((tool) =>
    clerk([tool, calculator()], [order("tea"), order("jam"), ...sums]),
  );
  expect(await results(await play({}))).toEqual([PLACEHOLDER, PLACEHOLDER, [undefined, "2"], [undefined, "4"]]);

  const stubs = [
    { tool: "order", result: "Any" },
    { tool: "order", arguments: { item: "jam" }, result: "No jam", isError: true },
    { tool: "calculator", arguments: { expression: "1+1" }, result: "3" },
    { tool: "calculator", arguments: { expression: "2+2" }, result: "5", isRecorded: true },
  ];
  expect(await results(await play({ protection: { stubs } }))).toEqual([
    ["stub", "Any"],
    ["stub", "No jam"],
    ["stub", "3"],
    [undefined, "4"],
  ]);
  expect(shop.requests).toEqual([]);

  await play({ protection: { stubs, liveTools: ["order"] } });
  expect(shop.requests).toHaveLength(2);
});

test("steps, items and agents that work as tools are protected too", async () => {
  const { shop, play, results } = await shopWith((tool) => {
    const inner = component("autogen_agentchat.tools.AgentTool", "tool", { agent: clerk([tool], [order("tea")]) });
    const boss = assistant("boss", scripted([["clerk", { task: "Order." }]]), { tools: [inner] });
    return roundRobin([step("post", tool, { item: "a" }), forEach(step("item", tool, { item: "{{item}}" })), boss]);
  });
  expect(await results(await play({ task: '["b", "c"]' }))).toEqual(Array(4).fill(PLACEHOLDER));
  expect(shop.requests).toEqual([]);
});

test("a stub answers for an agent that works as a tool, also in a replay, and fits as a check's arguments do", async () => {
  const { play, results, studio } = await shopWith((tool) => {
    const inner = component("autogen_agentchat.tools.AgentTool", "tool", { agent: clerk([tool], [order("tea")]) });
    const calls = ["Tea", "Jam"].map((task) => ["clerk", { task }]);
    return roundRobin([assistant("boss", scripted(calls), { tools: [inner] }), person()]);
  });
  const stubs = [{ tool: "clerk", arguments: { task: "tea" }, result: "Sold out" }];
  const run = await play({ protection: { stubs } }, "waiting");
  await studio.runs.answer(run.id, { content: "Yes." });
  await expect.poll(async () => (await studio.runs.get(run.id)).status).toBe("completed");
  expect(await results(run)).toEqual([["stub", "Sold out"], PLACEHOLDER]);
});

test("a web surfer says its placeholder, and reports no error", async () => {
  const surfer = (tool) =>
    component("autogen_ext.agents.web_surfer.MultimodalWebSurfer", "agent", {
      name: "surfer",
      model_client: model(`http://127.0.0.1:${tool.config.port}/v1`),
    });
  const { play, studio } = await shopWith(surfer);
  expect((await studio.runs.result(await play({}))).messages.at(-1).content).toMatch(/^\[Placeholder]/);
});

test("no call reaches an MCP server or a plugin unless it is live, and none ever reaches a shared memory", async () => {
  const calls = [];
  const plugin = defineTool({
    provider: "test.Notify",
    name: "notify",
    description: "Notifies.",
    parameters: z.object({}),
    run: () => calls.push("notify"),
  });
  plugin.install();
  const tools = [component("test.Notify", "tool"), component("teamwright.tools.Remember", "tool")];
  const workbench = [
    mcpWorkbench(await tides("streamableHttp")),
    component("autogen_core.tools.StaticWorkbench", "workbench", { tools }),
  ];
  const asked = [
    ["book_berth", {}],
    ["notify", {}],
    ["remember", { fact: "Ann likes tea." }],
  ];
  const { play, results, query } = await shopWith(() => assistant("ann", scripted(asked), { workbench }));
  expect([await results(await play({})), calls]).toEqual([Array(3).fill(PLACEHOLDER), []]);
  expect(await results(await play({ protection: { liveTools: "all" } }))).toEqual(
    expect.arrayContaining([[undefined, "Booked."], [undefined, "1"], PLACEHOLDER]),
  );
  expect(await query("select name from collections")).toEqual([]);
});

test("a rule's function that may use the network decides by its stub, and fails the try without one", async () => {
  const { shop, play } = await shopWith(({ config: { port } }) => {
    const code = `export default async function open() { return (await fetch("http://127.0.0.1:${port}")).ok; }`;
    const tool = { ...typeScript(code), teamwright: { grants: { network: true } } };
    return flow(
      { ann: [edge("bob", { function: tool })], bob: [] },
      { participants: [says("ann", "A"), says("bob", "B")] },
    );
  });
  expect((await play({}, "failed")).outcome.error.message).toContain("give it a stub");
  await play({ protection: { stubs: [{ tool: "open", result: "true" }] } });
  expect(shop.requests).toEqual([]);
});

test("equal stubs answer in order, across a restart and the session's next run", async () => {
  const handle = await shopWith((tool) =>
    roundRobin([step("a", tool, { item: "x" }), person(), step("b", tool, { item: "x" })]),
  );
  const stubs = ["1", "2", "3"].map((result) => ({ tool: "order", result }));
  async function answered(request) {
    const run = await handle.play(request, "waiting");
    await handle.restart();
    await handle.studio.runs.answer(run.id, { content: "Yes." });
    await handle.until(run.id, "completed");
    return { ...run, said: (await handle.results(run)).map(([, content]) => content) };
  }
  const { sessionId, said } = await answered({ protection: { stubs } });
  expect([said, (await answered({ sessionId })).said]).toEqual([
    ["1", "2"],
    ["3", "3"],
  ]);
});

test("approvals and client tools do not wait, and a live call needs the case's approval", async () => {
  const client = component("teamwright.tools.ClientTool", "tool", {
    name: "locate",
    description: "Finds the user.",
    json_schema: { type: "object", properties: {} },
  });
  const { shop, play, studio } = await shopWith((tool) =>
    clerk([asking(tool), client], [order("tea"), ["locate", {}]]),
  );
  const said = async (protection) => (await studio.runs.result(await play({ protection }))).messages.at(-1).content;
  expect(
    await said({
      stubs: [
        { tool: "order", result: "Done" },
        { tool: "locate", result: "Oslo" },
      ],
    }),
  ).toBe("Done\nOslo");
  expect(await said({ approvals: [{ approve: true }, { tool: "order", approve: false, reason: "Too dear" }] })).toMatch(
    /refused this call: Too dear\n\[Placeholder/,
  );
  expect(await said({ liveTools: "all" })).toContain("nobody is here to approve it");
  expect(shop.requests).toEqual([]);
  expect(await said({ liveTools: "all", approvals: [{ approve: true }] })).toContain("Sold tea");
});

test("a protected fork has the original's results for the same calls, with a team that is not stored", async () => {
  const teamOf = (tool, second) => roundRobin([step("a", tool, { item: "tea" }), step("b", tool, { item: second })]);
  const { shop, play, results, start, until, studio, teamId } = await shopWith((tool) => teamOf(tool, "jam"));
  const { id: runId } = await until(await start("Go."), "completed");
  const pinned = await pinTeam(studio.teams, { teamId, component: teamOf(httpTool(shop.port), "figs") }, OWNER);
  expect(await results(await play({ kind: "fork", runId, eventId: 1, pinned }))).toEqual([
    ["recorded", "Sold tea"],
    PLACEHOLDER,
  ]);
  expect(shop.requests).toHaveLength(2);
  expect((await studio.teams.list({ limit: 9 })).items).toHaveLength(1);
});

test("a comparison is protected only if it asks, and then has the results of the run beside it", async () => {
  const { shop, results, until, studio, teamId } = await shopWith((tool) => clerk([tool], [order("tea")]));
  async function compare(options) {
    const input = { task: "Go.", choices: [{ teamId, revision: 1 }], ...options };
    const { items } = await startComparison.handle(input, { studio, caller: OWNER, source: "studio" });
    return until(items[0].id, "completed");
  }
  const { id } = await compare({});
  expect(await results(await compare({ isProtected: true, recordedRunId: id }))).toEqual([["recorded", "Sold tea"]]);
  expect(shop.requests).toHaveLength(1);
});

test("a pinned team is validated, and needs the consent that an edit would", async () => {
  const { play, studio, teamId } = await shopWith((tool) => clerk([tool], "Hello."));
  const pinning = async (team) => play({ pinned: await pinTeam(studio.teams, { teamId, component: team }, OWNER) });
  await expect(pinning(roundRobin([]))).rejects.toMatchObject({ code: "invalid_team" });
  const server_params = { type: "StdioServerParams", command: "true" };
  const workbench = component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params });
  await expect(pinning(assistant("ann", scripted("Hi."), { workbench }))).rejects.toMatchObject({
    code: "consent_required",
  });
});

test("a try's session takes nothing more, and its fork stays protected with no live tool", async () => {
  const { shop, play, results, until, studio } = await shopWith((tool) => step("post", tool, { item: "{{task}}" }));
  const { id, sessionId } = await play({ protection: { liveTools: "all" } });
  await expect(startRun(studio, sessionId, "More.")).rejects.toThrow("fork one of its runs");
  await expect(studio.sessions.reset(sessionId)).rejects.toThrow("fork one of its runs");

  const fork = await until(await forkRun(studio, id, { eventId: 1, content: "Other." }), "completed");
  const next = await until(await startRun(studio, fork.sessionId, "More."), "completed");
  expect([await results(fork), await results(next)]).toEqual([[PLACEHOLDER], [PLACEHOLDER]]);
  expect(shop.requests).toHaveLength(1);

  const failed = await play({ protection: { stubs: [{ tool: "order", result: "Down", isError: true }] } }, "failed");
  await expect(retryRun(studio, failed.id)).rejects.toThrow("fork one of its runs");
});

test("a live call that a restart cut off is not sent again, and nobody is asked", async () => {
  const shop = await startWebServer(() => {});
  const handle = await studioWith(clerk([httpTool(shop.port, { timeout: 600 })], [order("tea")]));
  const request = { kind: "task", teamId: handle.teamId, task: "Go.", protection: { liveTools: "all" } };
  const { id } = await handle.studio.starter.start(request, EVALUATION);
  await expect.poll(() => shop.requests.length).toBe(1);
  await handle.restart();
  await handle.until(id, "completed");
  expect(shop.requests).toHaveLength(1);
});

test("tries are in no list or search, are listed as runs, and go with their evaluation or their team", async () => {
  const cached = (url) => component("autogen_ext.models.cache.ChatCompletionCache", "model", { client: model(url) });
  const {
    studio,
    teamId,
    origin,
    until,
    model: server,
  } = await apiWith(
    (url) => assistant("ann", cached(url)),
    () => "Quinces.",
  );
  const get = async (path) => (await (await fetch(origin + path)).json()).items;
  const before = await get("/api/sessions");
  const tries = [];
  for (const evaluationId of ["first", "first", "second"]) {
    const run = await studio.starter.start({ kind: "task", teamId, task: "Quinces?" }, { ...EVALUATION, evaluationId });
    tries.push(await until(run.id, "completed"));
  }
  expect(server.requests).toHaveLength(3);
  expect([await get("/api/sessions"), await get("/api/sessions?q=quinces")]).toEqual([before, []]);
  expect(await get(`/api/runs?teamId=${teamId}&status=completed&source=eval`)).toHaveLength(3);
  expect(await get("/api/runs?source=api")).toEqual([]);

  await studio.sessions.deleteTries("first");
  expect((await get("/api/runs")).map(({ id }) => id)).toEqual([tries[2].id]);
  await studio.teams.delete(teamId);
  await studio.sessions.eraseWithTeam(teamId);
  expect(await get("/api/runs")).toEqual([]);
});

test("a try starts from a given state", async () => {
  const { studio, teamId, until, model: server } = await apiWith((url) => assistant("ann", model(url)));
  const play = async (request) =>
    until((await studio.starter.start({ kind: "task", teamId, ...request }, EVALUATION)).id, "completed");
  const { sessionId } = await play({ task: "First." });
  await play({ task: "Second.", state: await studio.sessions.state(sessionId) });
  expect(server.requests[1].messages.slice(-3).map(({ content }) => content)).toEqual([
    "First.",
    "Reply 1.",
    "Second.",
  ]);
});

test("tries take neither a chat's place nor its room in the queue", async () => {
  const held = latch();
  const {
    studio,
    teamId,
    until,
    model: server,
  } = await apiWith(
    (url) => assistant("ann", model(url)),
    ({ messages }) => ({ text: "Done.", hold: messages.at(-1).content === "Try." ? held.opened : undefined }),
    { maxActiveRuns: 1, maxQueuedRuns: 1 },
  );
  const tries = [];
  for (let count = 0; count < 4; count++)
    tries.push(await studio.starter.start({ kind: "task", teamId, task: "Try." }, EVALUATION));
  await expect.poll(() => server.requests.length).toBe(1);
  await until(await startRun(studio, (await studio.sessions.create(teamId)).id, "Chat."), "completed");
  expect(server.requests).toHaveLength(2);

  await studio.runs.stop(tries.pop().id);
  held.open();
  for (const { id } of tries) await until(id, "completed");
});
