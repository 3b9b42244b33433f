import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { agent, flow, ledger, play, runnerOf, standIn, team } from "@/testing/teams";

const NAMES = ["ann", "bob", "cat", "dan"];
const chain = (names) => Object.fromEntries(names.map((name, index) => [name, names.slice(index + 1, index + 2)]));

const KINDS = {
  "round robin": (names, fields) => team("RoundRobinGroupChat", names, fields),
  selector: (names, fields) => team("SelectorGroupChat", names, { model_client: standIn(), ...fields }),
  swarm: (names, fields) =>
    team(
      "Swarm",
      names.map((name) => agent(name, ...names)),
      fields,
    ),
  graph: (names, fields) => flow(chain(names), fields),
  "Magentic-One": (names, fields) => team("MagenticOneGroupChat", names, { model_client: standIn(), ...fields }),
};

/** A model whose reply depends on all that it is sent, and on nothing else. */
function modelOf(seed, names = NAMES) {
  return ({ agent: caller, request }) => {
    const [hash] = fc.sample(fc.func(fc.noBias(fc.nat())), { seed, numRuns: 1 });
    const number = hash(caller, JSON.stringify(request.messages, ["type", "source", "content", "name"]));
    const name = names[number % names.length];
    if (caller === "MagenticOneOrchestrator") return ledger({ speaker: name });
    if (caller === "SelectorGroupChatManager") return number % 5 ? name : "nobody";
    return request.tools.length && number % 3 ? { to: name } : `${["X", "Y", "X Y"][number % 3]} ${number}`;
  };
}

function unstamped(value) {
  const isStamp = (owner, key) => "source" in owner && ["id", "created_at"].includes(key);
  return JSON.parse(JSON.stringify(value), function drop(key, field) {
    return isStamp(this, key) ? undefined : field;
  });
}

describe("a run split by save and load equals the unsplit run", () => {
  const edge = fc.record({
    target: fc.constantFrom(...NAMES),
    condition: fc.constantFrom("", "X", "Y"),
    activation_group: fc.constantFrom("", "either", "other"),
  });
  const edges = fc
    .array(edge, { minLength: 1, maxLength: 3 })
    .map((list) => list.map((one) => ({ ...one, activation_condition: one.activation_group ? "any" : "all" })));
  const graphs = fc.record({ ann: edges, bob: edges, cat: edges, dan: fc.constant([]) });
  const inner = KINDS.swarm(NAMES, { max_turns: 2 });

  test.each([
    ["round robin", fc.constant(KINDS["round robin"](NAMES))],
    ["selector", fc.boolean().map((allow_repeated_speaker) => KINDS.selector(NAMES, { allow_repeated_speaker }))],
    ["swarm", fc.constant(KINDS.swarm(NAMES))],
    ["graph", graphs.map((graph) => flow(graph, { start: "ann" }))],
    ["team in a team", fc.constant(KINDS["round robin"]([inner, "eve"]))],
  ])("%s", async (_kind, teams) => {
    const stretches = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 4 });
    const property = fc.asyncProperty(teams, stretches, fc.nat(), async (root, lengths, seed) => {
      const run = (turns, options) =>
        play(setAt(root, ["config", "max_turns"], turns), { replies: modelOf(seed), ...options });
      const whole = await run(
        lengths.reduce((sum, length) => sum + length),
        { task: "Go." },
      );
      const parts = [];
      for (const length of lengths) {
        const last = parts.at(-1);
        if (last?.stop_reason.startsWith("Digraph")) break;
        parts.push(await run(length, last ? { state: last.state } : { task: "Go." }));
      }
      expect(unstamped(parts.flatMap(({ messages }) => messages))).toEqual(unstamped(whole.messages));
      expect(unstamped(parts.at(-1).state)).toEqual(unstamped(whole.state));
    });
    await fc.assert(property, { seed: 4, numRuns: 40 });
  });
});

describe.each(Object.entries(KINDS))("%s", (_kind, create) => {
  const root = create(NAMES, { max_turns: 2 });
  const options = { task: "Go.", replies: modelOf(1) };

  test("reset gives the state of a new team", async () => {
    const runner = runnerOf(root);
    const fresh = runner.saveState();
    expect((await play(runner, options)).state).not.toEqual(fresh);
    runner.reset();
    expect(runner.saveState()).toEqual(fresh);
  });

  test.each([
    [["dan"], undefined, "Agent state for dan not found in the saved state."],
    [["dan", "message_buffer"], [{ type: "Unknown" }], "Invalid state format for dan"],
    [["dan", "agent_state", "llm_context", "messages"], 3, "a model context of dan"],
    [["dan", "agent_state"], { agent_states: {} }, "dan is an agent"],
  ])("a state with %j set to %j is refused whole", async (path, value, message) => {
    const { state } = await play(root, options);
    const runner = runnerOf(root);
    const before = runner.saveState();
    expect(() => runner.loadState(setAt(state, ["agent_states", ...path], value))).toThrow(message);
    expect(runner.saveState()).toEqual(before);
  });

  test.each(Object.entries(KINDS))("edited into a %s of other members, it goes on", async (_edited, createEdited) => {
    const { state } = await play(root, options);
    const names = ["eve", "ann"];
    const runner = runnerOf(createEdited(names, { max_turns: 2 }));
    expect(runner.carryOverState(state)).toContain("eve");
    expect(JSON.stringify(runner.saveState().agent_states.eve.message_buffer)).toContain("Go.");
    const { speakers } = await play(runner, { task: "Again.", replies: modelOf(1, names) });
    expect(speakers.filter((name) => names.includes(name))).toHaveLength(
      createEdited === KINDS["Magentic-One"] ? 3 : 2,
    );
  });

  test("cancelling ends the run while a model call hangs, and nothing else is allowed until then", async () => {
    const [runner, controller] = [runnerOf(root), new AbortController()];
    const run = play(runner, { task: "Go.", replies: () => new Promise(() => {}), signal: controller.signal });
    expect(() => runner.reset()).toThrow("while it is running");
    expect(() => runner.loadState({})).toThrow("The team cannot be loaded while it is running");
    await expect(play(runner)).rejects.toThrow("while it is running");
    controller.abort(new Error("Cancelled."));
    await expect(run).rejects.toThrow("Cancelled.");
    runner.reset();
    expect((await play(runner, options)).speakers).toEqual((await play(root, options)).speakers);
  });
});

describe("an edited graph", () => {
  const fork = { ann: ["bob", "dan"], bob: ["cat"], cat: ["dan"], dan: [] };

  test("starts over if it was under way, and a strict load refuses it", async () => {
    const { state } = await play(flow(chain(NAMES), { max_turns: 1 }));
    const runner = runnerOf(flow(fork));
    expect(() => runner.loadState(state)).toThrow("before bob in a different graph");
    expect(runner.carryOverState(state)).toEqual(["GraphManager"]);
    expect((await play(runner)).speakers).toEqual(NAMES);
  });

  test("loses nothing if it had ended", async () => {
    const { state } = await play(flow(chain(NAMES)));
    expect((await play(flow(fork), { state })).speakers).toEqual(NAMES);
  });

  test("keeps its place if only a condition changed", async () => {
    const { state } = await play(flow(chain(NAMES), { max_turns: 1 }));
    const edited = flow({ ...chain(NAMES), cat: [{ target: "dan", condition: "never" }] });
    expect((await play(edited, { state })).speakers).toEqual(["bob", "cat"]);
  });
});

describe("the layout with a team id in every key", () => {
  const id = "0b5e7c1a-2f43-4d6e-9a10-c8d2e4f6a7b9";
  const task = { type: "TextMessage", source: "user", models_usage: null, content: "Go." };
  const state = {
    type: "TeamState",
    team_id: id,
    agent_states: {
      [`group_chat_manager/${id}`]: { type: "RoundRobinManagerState", message_thread: [task], next_speaker_index: 1 },
      [`collect_output_messages/${id}`]: {},
      [`ann/${id}`]: { message_buffer: [] },
      [`bob/${id}`]: { message_buffer: [task] },
    },
  };

  test("loads, and is saved in today's", async () => {
    const run = await play(KINDS["round robin"](["ann", "bob"], { max_turns: 1 }), { state });
    expect(run.calls).toMatchObject([{ agent: "bob", request: { messages: [{ content: "Go." }] } }]);
    expect(Object.keys(run.state.agent_states)).toEqual(["ann", "bob", "RoundRobinGroupChatManager"]);
  });

  test("is refused by another kind of team, and by a lone agent", () => {
    expect(() => runnerOf(KINDS.swarm(["ann", "bob"])).loadState(state)).toThrow("SwarmGroupChatManager not found");
    expect(() => runnerOf(agent("ann")).loadState(state)).toThrow("ann is an agent");
  });
});
