import { expect, test } from "vitest";
import { agentTool } from "@/testing/agents";
import { assistant, calculator, component, condition, roundRobin } from "@/testing/components";
import { agent, flow, standIn, team } from "@/testing/teams";
import { completeHandoff } from "../kinds/agents/handoffs";
import { followTargets, isNameTaken, renameInput, renameParticipant } from "./rename";

const FIRST = ["config", "participants", 0];
const answered = (name) => ({ termination_condition: condition("SourceMatchTermination", { sources: [name] }) });
const filtered = (name, source) =>
  component("autogen_agentchat.agents.MessageFilterAgent", "agent", {
    name,
    wrapped_agent: agent(name),
    filter: { per_source: [{ source }] },
  });

const waitingFor = (name) =>
  condition("OrTerminationCondition", {
    conditions: [
      condition("HandoffTermination", { target: name }),
      condition("TextMessageTermination", { source: name }),
      condition("FunctionCallTermination", { function_name: `transfer_to_${name}` }),
      condition("TextMentionTermination", { text: "ann" }),
    ],
  });

const handingTo = (target) => [target, completeHandoff({ target }), { target, description: "Ask ann." }];

test.each([
  [
    "a graph",
    FIRST,
    (name) => flow({ [name]: ["bob"], bob: [{ target: name, activation_group: name }] }, { start: name }),
  ],
  [
    "handoffs and conditions",
    FIRST,
    (name) =>
      team("Swarm", [name, assistant("bob", standIn(), { handoffs: handingTo(name) })], {
        termination_condition: waitingFor(name),
      }),
  ],
  ["a filter's agent and sources", FIRST, (name) => roundRobin([filtered(name, name), filtered("bob", name)])],
  ["the filter around it", [...FIRST, "config", "wrapped_agent"], (name) => roundRobin([filtered(name, "user")])],
  ["an outer team", [...FIRST, ...FIRST], (name) => roundRobin([roundRobin([agent(name)])], answered(name))],
  [
    "all but an inner team with a namesake",
    FIRST,
    (name) => roundRobin([agent(name), roundRobin([agent("ann")], answered("ann"))], answered(name)),
  ],
  [
    "only its own team when the outer one has a namesake",
    [...FIRST, ...FIRST],
    (name) => roundRobin([roundRobin([agent(name)], answered(name)), agent("ann")], answered("ann")),
  ],
  [
    "a condition on its call as a tool",
    [...FIRST, "config", "tools", 0, "config", "agent"],
    (name) =>
      roundRobin([assistant("bob", standIn(), { tools: [agentTool(agent(name))] })], {
        termination_condition: condition("FunctionCallTermination", { function_name: name }),
      }),
  ],
])("a new name reaches %s", (_, path, documentWith) => {
  // As text, because the order of a graph's nodes counts.
  expect(JSON.stringify(renameParticipant(documentWith("ann"), path, "zoe"))).toBe(JSON.stringify(documentWith("zoe")));
});

test("taking a teammate's name leaves the graph whole", () => {
  const graph = flow({ ann: ["bob"], bob: [] });
  expect(renameParticipant(graph, FIRST, "bob").config).toEqual({
    ...graph.config,
    participants: [agent("bob"), agent("bob")],
  });
});

test("a name is taken only by a teammate", () => {
  const document = roundRobin([filtered("ann", "user"), agent("bob"), roundRobin([agent("cy")])]);
  expect(["ann", "bob", "cy"].filter((name) => isNameTaken(document, FIRST, name))).toEqual(["bob"]);
});

test("a handoff's default texts follow its target, and the user's own stay", () => {
  const before = { ...completeHandoff({ target: "ann" }), description: "For refunds." };
  expect(followTargets([before], [{ ...before, target: "bob" }])).toEqual([
    { ...completeHandoff({ target: "bob" }), description: "For refunds." },
  ]);
});

const withInputs = (root, name = "customer") => ({
  ...root,
  teamwright: { inputs: { properties: { [name]: { type: "string", pattern: "^C" }, plan: {} }, required: [name] } },
});
const instructed = (system_message) => assistant("bob", standIn(), { system_message });
const turnsOf = (name) => ({
  any: [{ all: [{ turns: name, op: "greater_than", value: 2 }] }, { op: "equals", value: "ann" }],
});
const forEach = (name, config) => component("teamwright.agents.ForEach", "agent", { name, ...config });

test.each([
  [
    "templates",
    FIRST,
    (name) =>
      withInputs(
        roundRobin([
          agent(name),
          instructed(
            `agents.ann: {{agents.${name}.x}} {{ agents["${name}"] }} {{agents.anna}} {% if agents.${name} %}!{% endif %}`,
          ),
        ]),
      ),
  ],
  [
    "an edge's rule",
    FIRST,
    (name) => flow({ [name]: [{ target: "bob", teamwright: { when: turnsOf(name) } }], bob: [] }),
  ],
  [
    "the rules for speakers",
    FIRST,
    (name) => ({
      ...team("SelectorGroupChat", [name, "bob"]),
      teamwright: { speakers: [{ after: name, when: turnsOf(name), next: ["bob", name] }] },
    }),
  ],
  [
    "a for-each's list, but not the namesake that answers in it",
    FIRST,
    (name) =>
      roundRobin([
        agent(name),
        forEach("all", { items: `{{agents.${name}}}`, member: roundRobin([agent("ann")]), answer_from: "ann" }),
      ]),
  ],
  [
    "whose answer a for-each takes",
    ["config", "member", ...FIRST],
    (name) => forEach("all", { member: roundRobin([agent(name)]), answer_from: name }),
  ],
])("an agent's new name reaches %s", (_, path, documentWith) => {
  expect(renameParticipant(documentWith("ann"), path, "zoe")).toEqual(documentWith("zoe"));
});

test("an input's new name reaches its schema, instructions and bound arguments", () => {
  const documentWith = (name) => {
    const tools = [{ ...calculator(), teamwright: { arguments: { "body.id": `{{inputs.${name}}}` } } }];
    const system_message = `{{inputs.${name} | upcase}} {{inputs.plan}} {% raw %}{{inputs.customer}}{% endraw %}`;
    return withInputs(
      roundRobin([assistant("bob", standIn(), { system_message, tools }), instructed("{{ half")]),
      name,
    );
  };
  expect(JSON.stringify(renameInput(documentWith("customer"), "customer", "id"))).toBe(
    JSON.stringify(documentWith("id")),
  );
});

test("a team without inputs keeps the braces of its instructions", () => {
  const document = roundRobin([agent("ann"), instructed("{{agents.ann}}")]);
  expect(renameParticipant(document, FIRST, "zoe").config.participants[1]).toBe(document.config.participants[1]);
});
