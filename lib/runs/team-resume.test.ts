import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeRunner, executor, fenced } from "@/testing/code";
import { assistant, model, person, roundRobin } from "@/testing/components";
import { newDatabaseUri } from "@/testing/databases";
import { latch, startModelServer } from "@/testing/model-server";
import { openWithWorker } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { startRun } from "@/testing/start-run";
import { flow, ledger, team } from "@/testing/teams";

const DIAMOND = { ann: ["bob", "cat"], bob: ["dan"], cat: ["dan"], dan: [] };

/** A studio on a folder of its own, with one run under way. */
async function studioWithRun(root) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const options = { appdir, databaseUri: await newDatabaseUri() };
  let studio = await openWithWorker(options);
  onTestFinished(async () => {
    await studio.close();
    rmSync(appdir, { recursive: true });
  });
  const imported = await studio.teams.import(root, "everything");
  const id = await startRun(studio, (await studio.sessions.create(imported.team.id)).id, "Go.");
  const until = (read) => vi.waitFor(async () => read(await studio.runs.get(id)), { timeout: 20_000, interval: 10 });
  const reaches = (status) =>
    until((run) => {
      expect(run).toMatchObject({ status });
      return run;
    });
  return {
    until,
    reaches,
    events: (run) => studio.runs.events(run),
    answer: (input) => studio.runs.answer(id, input),
    result: async () => studio.runs.result(await reaches("completed")),
    async restart(whileClosed = () => {}) {
      await studio.close();
      whileClosed();
      studio = await openWithWorker(options);
    },
  };
}

async function serve(script) {
  const server = await startModelServer(script);
  onTestFinished(server.close);
  const client = (name) => model(server.url, { model: name, api_key: "test-key" });
  return { requests: server.requests, client, agent: (name, fields) => assistant(name, client(name), fields) };
}

test.each([
  ["bob", "cat"],
  ["cat", "bob"],
])("branches that each wait for a person give one result when %s answers before %s", async (...order) => {
  const { requests, agent } = await serve((body) => `I am ${body.model}.`);
  const run = await studioWithRun(
    flow(DIAMOND, { participants: [agent("ann"), person("bob"), person("cat"), agent("dan")] }),
  );
  for (const [index, name] of order.entries()) {
    const { pending } = await run.reaches("waiting");
    expect(pending.map((request) => request.agent).sort()).toEqual(order.slice(index).sort());
    await run.restart();
    await run.answer({ requestId: pending.find((request) => request.agent === name).requestId, content: `${name}!` });
  }
  const { messages } = await run.result();
  expect(lines(messages)).toEqual(["user: Go.", "ann: I am ann.", "bob: bob!", "cat: cat!", "dan: I am dan."]);
  expect(requests.map((request) => request.model)).toEqual(["ann", "dan"]);
  expect(requests[1].messages.map(({ name }) => name)).toEqual(["user", "ann", "bob", "cat"]);
});

const NAMES = ["ann", "bob", "cat", "dan"];
const handingOn = (name, index) => [
  name,
  { handoffs: NAMES.slice(index + 1, index + 2).map((target) => ({ target })) },
];

const TEAMS = {
  "round robin": ({ agent }) =>
    team(
      "RoundRobinGroupChat",
      NAMES.map((name) => agent(name)),
      { max_turns: 4 },
    ),
  selector: ({ agent, client }) =>
    team(
      "SelectorGroupChat",
      NAMES.map((name) => agent(name)),
      { max_turns: 4, model_client: client("picker"), model_client_streaming: true, emit_team_events: true },
    ),
  swarm: ({ agent }) =>
    team(
      "Swarm",
      NAMES.map(handingOn).map((parts) => agent(...parts)),
      { max_turns: 4 },
    ),
  graph: ({ agent }) => flow(DIAMOND, { participants: NAMES.map((name) => agent(name)) }),
  "Magentic-One": ({ agent, client }) =>
    team(
      "MagenticOneGroupChat",
      NAMES.map((name) => agent(name)),
      { max_turns: 3, model_client: client("lead") },
    ),
  "team in a team": (server) => team("RoundRobinGroupChat", [TEAMS.graph(server)], { max_turns: 1 }),
};

/** Everyone speaks once, in the order of the names. */
function replyTo({ model: name, messages, tools }) {
  const next = NAMES.find((candidate) => !JSON.stringify(messages).includes(`I am ${candidate}.`));
  if (name === "picker") return next;
  if (name === "lead") return ledger({ speaker: next });
  return tools ? { calls: [[tools[0].function.name, {}]] } : `I am ${name}.`;
}

test.each(Object.entries(TEAMS))("a %s goes on after a restart and repeats no finished call", async (_kind, create) => {
  const unbroken = await serve(replyTo);
  const expected = await (await studioWithRun(create(unbroken))).result();

  const held = latch();
  const server = await serve(async (body) => {
    if (body.model === "bob") await held.opened;
    return replyTo(body);
  });
  const run = await studioWithRun(create(server));
  await run.until(async (current) => {
    const events = await run.events(current);
    const count = (type) => events.filter(({ event }) => event.type === type).length;
    expect(events.map(({ event }) => event.model)).toContain("bob");
    expect(server.requests).toHaveLength(count("ModelCallStarted"));
    expect(count("ModelCallFinished")).toBe(count("ModelCallStarted") - 1);
  });
  await run.restart(held.open);
  const result = await run.result();

  expect([lines(result.messages), result.stop_reason]).toEqual([lines(expected.messages), expected.stop_reason]);
  const callers = ({ requests }) => requests.map((request) => request.model);
  expect(callers(server).sort()).toEqual([...callers(unbroken), "bob"].sort());
});

test("code that has run is not run again after a restart, and its picture still reaches the model", async () => {
  const draw = fenced("python", 'print(open("chart.png", "a").write("picture"))');
  const { requests, agent } = await serve((body) => (body.model === "coder" ? draw : "Nice."));
  const viewer = agent("gpt-4o", { name: "viewer" });
  const run = await studioWithRun(roundRobin([agent("coder"), codeRunner(executor("local")), person(), viewer]));
  await run.reaches("waiting");
  await run.restart();
  await run.answer({ content: "Go on." });
  expect(lines((await run.result()).messages)).toContain("runner: 7\n");
  expect(JSON.stringify(requests.at(-1))).toContain(`;base64,${btoa("picture")}"`);
});
