import { expect, test } from "vitest";
import { formatPath } from "@/lib/base/json";
import { component, condition } from "@/testing/components";
import { agent, flow, play, standIn, team } from "@/testing/teams";
import { exportComponent } from "../../io/export";
import { diagnose } from "../../validate/diagnostics";
import { TURN_CAP } from "./teams";

const when = (text, target, fields = {}) => ({ target, condition: text, ...fields });
const LOOP = { ann: [when("X", "ann"), when("Y", "bob")], bob: [] };
const led = { model_client: standIn(), max_turns: 1 };

function problemsOf(root) {
  return diagnose(root).map(({ severity, path }) => `${severity} ${formatPath(path.slice(1))}`);
}

test.each([
  ["no steps", flow({}, { participants: ["ann"] }), "error graph.nodes"],
  ["a step without an agent", flow({ ann: [], bob: [] }, { participants: ["ann"] }), "error graph.nodes.bob"],
  ["an edge to nowhere", flow({ ann: ["constructor"] }), "error graph.nodes.ann.edges[0].target"],
  ["an unknown first step", flow({ ann: [] }, { start: "zed" }), "error graph.default_start_node"],
  ["no first step", flow(LOOP, { max_turns: 3 }), "error graph.default_start_node"],
  ["no last step", flow({ ann: [when("X", "ann")] }, { start: "ann", max_turns: 3 }), "error graph.nodes"],
  ["mixed edges", flow({ ann: [when("X", "bob"), "cat"], bob: [], cat: [] }), "error graph.nodes.ann.edges[1]"],
  [
    "a mixed group",
    flow({ ann: ["cat"], bob: [{ target: "cat", activation_condition: "any" }], cat: [] }),
    "error graph.nodes.bob.edges[0].activation_condition",
  ],
  [
    "a loop with no way out",
    flow({ ann: ["bob"], bob: ["cat", "ann"], cat: [] }, { start: "ann", max_turns: 3 }),
    "error graph.nodes.bob.edges[1]",
  ],
  ["a loop with no limit", flow(LOOP, { start: "ann" }), "error max_turns"],
  ["an agent without a step", flow({ ann: [] }, { participants: ["ann", "bob"] }), "warning participants[1]"],
  [
    "a step that waits for its own edge",
    flow({ ann: ["bob", "cat"], bob: [when("X", "bob")], cat: [] }, { max_turns: 3 }),
    "warning graph.nodes.bob",
  ],
  ["a selector of one", team("SelectorGroupChat", ["ann"], led), "error participants"],
  [
    "an unknown placeholder",
    team("SelectorGroupChat", ["ann", "bob"], { ...led, selector_prompt: "{{{roles}}} {names}" }),
    "warning selector_prompt",
  ],
  ["a manager's name", team("Swarm", ["SwarmGroupChatManager"], led), "error participants[0].config.name"],
  [
    "a mistyped handoff",
    team("Swarm", [agent("ann", "user", "bbo")], led),
    "warning participants[0].config.handoffs[1]",
  ],
  [
    "a team in a graph",
    flow({ GraphFlow: [] }, { participants: [flow({ ann: [] })] }),
    "error participants[0].provider",
  ],
])("%s is reported at its place", (_what, root, problem) => {
  expect(problemsOf(root)).toEqual([problem]);
});

test("a swarm must start with an agent that can hand off", () => {
  const coder = component("autogen_agentchat.agents.CodeExecutorAgent", "agent", { name: "coder" });
  expect(problemsOf(team("Swarm", [coder], led))).toContain("error participants[0]");
});

test("a graph that ends by itself, or has a limit, draws no remark", () => {
  const termination_condition = condition("MaxMessageTermination", { max_messages: 9 });
  expect(diagnose(flow({ ann: ["bob", "cat"], bob: ["dan"], cat: ["dan"], dan: [] }))).toEqual([]);
  expect(diagnose(flow(LOOP, { start: "ann", termination_condition }))).toEqual([]);
});

test.each(["RoundRobinGroupChat", "SelectorGroupChat", "Swarm"])(
  "a %s that nothing stops is warned of and capped",
  async (className) => {
    const root = team(className, ["ann", "bob"], { model_client: standIn() });
    expect(problemsOf(root)).toContain("warning max_turns");
    expect((await play(root, { task: "Go." })).stop_reason).toBe(`Maximum number of turns ${TURN_CAP} reached.`);
  },
);

test.each([
  ["SelectorGroupChat", { selector_prompt: expect.stringContaining("{history}"), allow_repeated_speaker: false }],
  ["MagenticOneGroupChat", { max_stalls: 3, final_answer_prompt: expect.any(String) }],
])("a %s exports the keys that Python demands", (className, keys) => {
  expect(exportComponent(team(className, ["ann", "bob"], led)).component.config).toMatchObject(keys);
});
