import { expect, test } from "vitest";
import { assistant, calculator, component, condition, model, person, roundRobin } from "@/testing/components";
import { differences } from "./difference";

const lines = (before, after) => differences(before, after).map(({ place, text }) => [...place, text].join(" > "));
const ann = (fields = {}, name = "ann") =>
  assistant(name, model(undefined), { description: "Helps.", system_message: "Be brief.", ...fields });
const team = (members, fields = {}) => roundRobin(members, fields);

test("agents that are added, removed and reordered are named", () => {
  expect(lines(team([ann(), person("kit"), person("lee")]), team([person("lee"), ann(), ann({}, "bob")]))).toEqual([
    "Agent kit removed",
    "Agent bob added",
    "Agents reordered: lee, ann, bob",
  ]);
});

test("a renamed agent is the same agent", () => {
  expect(lines(team([ann()]), team([ann({}, "anna")]))).toEqual(["anna > Name changed from “ann” to “anna”"]);
  expect(lines(team([person("kit")]), team([person("lee")]))).toEqual(["lee > Name changed from “kit” to “lee”"]);
});

test("long instructions are given for comparing word by word", () => {
  const after = "Be brief, and answer in the language that the customer wrote in.";
  expect(differences(team([ann()]), team([ann({ system_message: after })]))).toEqual([
    { sign: "changed", place: ["ann"], text: "Instructions changed", words: { before: "Be brief.", after } },
  ]);
});

test("tools, models, approvals and handoffs are told in words, and a key is not shown", () => {
  const before = ann({ tools: [calculator()], handoffs: [{ target: "user" }] });
  const after = ann({
    model_client: model(undefined, { model: "other", api_key: "just-typed" }),
    tools: [{ ...calculator(), teamwright: { approval: true } }],
    handoffs: ["bob"],
    reflect_on_tool_use: true,
  });
  expect(lines(before, after)).toEqual([
    "Handoff to user removed",
    "Handoff to bob added",
    "Answer in words: turned on",
    "Model > Model name changed from “test-model” to “other”",
    "Model > API key set to “a new key”",
    "calculator > Approval: turned on",
  ]);
});

test("a change of kind, edges and stop conditions are told", () => {
  const stop = (max_messages) => condition("MaxMessageTermination", { max_messages });
  const graph = { nodes: { ann: { name: "ann", edges: [{ target: "kit", condition: "GO" }] }, kit: { name: "kit" } } };
  const participants = [ann(), person("kit")];
  const after = component("autogen_agentchat.teams.GraphFlow", "team", {
    participants,
    graph,
    termination_condition: stop(9),
  });
  expect(lines(team(participants, { termination_condition: stop(5) }), after)).toEqual([
    "Kind changed from “Take turns” to “Graph”",
    "Edge from ann to kit when “GO” added",
    expect.stringMatching(/^Stops when > .* changed from “5” to “9”$/),
  ]);
});

test("a moved card is only layout, and a config of the wrong shape is still compared", () => {
  const moved = { ...ann(), teamwright: { position: { x: 1, y: 2 } } };
  expect(lines(team([ann()]), team([moved]))).toEqual(["Only the layout changed"]);
  const guestMoved = { ...team([ann()]), teamwright: { places: { user: { x: 1, y: 2 } } } };
  expect(lines(team([ann()]), guestMoved)).toEqual(["Only the layout changed"]);
  expect(lines(team([ann()]), team([ann()]))).toEqual([]);
  expect(lines(team([ann()]), team(5, { graph: 1, handoffs: "x" }))).toContain("Agent ann removed");
});
