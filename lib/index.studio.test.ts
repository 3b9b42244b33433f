import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { assistant, calculator, component, model, person, roundRobin, scripted } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { COMMAND } from "@/testing/studio-process";
import { formOf } from "./config/forms/form";
import { describeAddedKinds, registerDescribedKinds } from "./config/plugin-kinds";
import { findKind } from "./config/registry";
import { defineAgent, defineCondition, defineTool, loadTeam, z } from "./index";

const node = (args, env = {}) => promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function modelServer(script?) {
  const server = await startModelServer(script);
  onTestFinished(() => server.close());
  return server;
}

const contents = ({ messages }) => messages.flatMap(({ type, content }) => (type.endsWith("Message") ? content : []));

test("the example program streams, saves and loads a team, and creates no data folder", async () => {
  const [server, HOME] = [await modelServer(), scratch()];
  const { stdout } = await node(["examples/run-team.js"], { HOME, OPENAI_BASE_URL: server.url });
  expect(stdout).toBe("Reply 1.\n\nReply 2.\n\nMaximum number of turns 2 reached.\n");
  expect(server.requests[2].messages.map(({ content }) => content)).toContain("Write a haiku about rain.");
  expect(readdirSync(HOME)).toEqual([]);
});

test("the example kinds work together through --plugin", async () => {
  const calls = [
    ["count_words", { text: "a b c" }],
    ["next_ticket", {}],
    ["next_ticket", {}],
  ];
  const server = await modelServer((_body, count) => (count === 1 ? { calls } : "That is all for today."));
  const ann = assistant("ann", model(server.url), {
    system_message: null,
    tools: [component("examples.WordCount", "tool"), component("examples.TicketNumbers", "tool", { prefix: "N" })],
    memory: [component("examples.Glossary", "memory", { terms: { SLA: "two days", ETA: "soon" } })],
    model_context: component("examples.Ignoring", "chat_completion_context", { speaker: "sec" }),
  });
  const termination_condition = component("examples.LengthLimit", "termination", { characters: 40 });
  const file = join(scratch(), "team.json");
  writeFileSync(
    file,
    JSON.stringify(
      roundRobin([ann, component("examples.Secretary", "agent", { name: "sec" })], { termination_condition }),
    ),
  );
  const plugins = ["tool", "stateful-tool", "agent", "memory", "context", "stop-condition"].flatMap((name) => [
    "--plugin",
    `examples/${name}.js`,
  ]);
  const result = JSON.parse((await node([COMMAND, "run", file, "--task", "Our SLA?", "--json", ...plugins])).stdout);
  expect(contents(result)).toEqual(["Our SLA?", "3\nN1\nN2", "So far: user, ann", "That is all for today."]);
  expect(result.stop_reason).toBe("The conversation reached 47 characters.");
  expect(JSON.stringify(server.requests[0].messages)).toMatch(/1\. SLA: two days"/);
  expect(JSON.stringify(server.requests[1].messages)).not.toContain("So far");
});

test("a plugin that has no teamwright beside it loads, and one that exports no kind is refused", async () => {
  const file = join(scratch(), "plugin.mjs");
  writeFileSync(file, 'export { z } from "teamwright";');
  await expect(node([COMMAND, "validate", "examples/team.json", "--plugin", file])).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining("exports no kind"),
  });
});

test("cancelling keeps the last completed turn, and leaving a stream cancels", async () => {
  const server = await modelServer((_body, count) => ({
    text: `Reply ${count}.`,
    hold: count % 2 ? undefined : latch().opened,
  }));
  const team = await loadTeam(roundRobin([assistant("ann", model(server.url)), assistant("bob", model(server.url))]));
  const cancel = new AbortController();
  const running = team.run("Go", { signal: cancel.signal });
  await expect.poll(() => server.requests.length).toBe(2);
  await expect(team.run("Too")).rejects.toThrow(/is running/);
  cancel.abort(new Error("Enough"));
  await expect(running).rejects.toThrow("Enough");
  expect(JSON.stringify(team.saveState())).toContain("Reply 1.");

  team.reset();
  for await (const item of team.stream("Again")) if (item.source === "ann") break;
  await expect.poll(() => server.requests.every(({ isClosed }) => isClosed)).toBe(true);
  team.reset();
});

test("onInput answers questions and approvals, and secrets fill references", async () => {
  const server = await modelServer(() => ({ calls: [["calculator", { expression: "2+2" }]] }));
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  const config = roundRobin([
    assistant("ann", model(server.url, { api_key: ["$", "{MINE}"].join("") }), { tools }),
    person(),
  ]);
  await expect(loadTeam(config)).rejects.toThrow(/trust/);
  const team = await loadTeam(config, {
    trust: true,
    secrets: { MINE: "sk-mine" },
    onInput: ({ kind }) => kind === "approval" || "Thanks",
  });
  expect(contents(await team.run("Go"))).toEqual(["Go", "4", "Thanks"]);
  expect(server.requests[0].headers.authorization).toBe("Bearer sk-mine");
});

test("in the studio, a replay restores a plugin's state without running it again", async () => {
  const ran = [];
  const count =
    (name) =>
    (_input, { state }) => {
      ran.push(name);
      return `${name} ${++state.count}`;
    };
  const tool = defineTool({
    provider: "test.Tally",
    name: "tally",
    description: "",
    parameters: z.object({}),
    state: { count: 0 },
    run: count("tool"),
  });
  const agent = defineAgent({ provider: "test.Counter", state: { count: 0 }, respond: count("agent") });
  for (const plugin of [tool, agent]) plugin.install();
  const ann = assistant("ann", scripted([["tally", {}]], [["tally", {}]]), { tools: [tool.component()] });
  const handle = await studioWith(roundRobin([ann, agent.component(), person()], { max_turns: 5 }));
  const runId = await handle.start("Go");
  await handle.until(runId, "waiting");
  await handle.restart();
  await handle.studio.runs.answer(runId, { content: "On" });
  const result = await handle.studio.runs.result(await handle.until(runId, "completed"));
  expect(contents(result)).toEqual(["Go", "tool 1", "agent 1", "On", "tool 2", "agent 2"]);
  expect(ran).toEqual(["tool", "agent", "tool", "agent"]);
});

test("a run whose plugin throws as the team is built fails with that error", async () => {
  const broken = defineCondition({ provider: "test.Broken", state: { notJson() {} }, check: () => false });
  broken.install();
  const handle = await studioWith(
    roundRobin([assistant("ann", scripted("Hi."))], { termination_condition: broken.component() }),
  );
  const { outcome } = await handle.until(await handle.start("Go"), "failed");
  expect(outcome.error.message).toContain("could not be cloned");
});

test("a kind's description gives the browser the same form", () => {
  const config = z.object({
    tone: z.enum(["dry", "warm"]).default("dry").meta({ title: "Tone", group: "Style" }),
    notes: z.string().optional().meta({ widget: "prose" }),
  });
  defineAgent({ provider: "test.Formal", config, respond: () => "" }).install();
  registerDescribedKinds([{ ...describeAddedKinds().at(-1), provider: "test.Described" }]);
  expect(formOf(findKind("test.Described").schema)).toEqual(formOf(findKind("test.Formal").schema));
});

test("a budget ends a run with what had been said", async () => {
  const server = await modelServer();
  const team = await loadTeam({
    ...roundRobin([assistant("ann", model(server.url))], { max_turns: 9 }),
    teamwright: { budget: { max_tokens: 30 } },
  });
  const result = await team.run("Go");
  expect([contents(result), result.stop_reason]).toEqual([
    ["Go", "Reply 1.", "Reply 2."],
    expect.stringMatching(/budget/i),
  ]);
});
