import { expect, test } from "vitest";
import { assistant, calculator, component, condition, model, person, roundRobin, scripted } from "@/testing/components";
import { withModel } from "../connections/connect-model";
import { selectorTeam } from "../kinds/teams/teams";
import { templates } from "../templates";
import { diagnose } from "../validate/diagnostics";
import { addComponent, moveItem, pathsOfSameModel } from "./edits";
import { changeTeamKind } from "./rearrange";

const member = (index) => ["config", "participants", index];
const names = (team) => team.config.participants.map(({ config }) => config.name);
const local = model("http://127.0.0.1:9/v1");
const limit = condition("MaxMessageTermination", { max_messages: 3 });
const mention = condition("TextMentionTermination", { text: "DONE" });

test("a new agent gets a name of its own and the team's model", () => {
  const { document, path } = addComponent(roundRobin([assistant("ann", local)]), [], assistant("ann", undefined));
  expect([names(document), path]).toEqual([["ann", "ann_2"], member(1)]);
  expect(pathsOfSameModel(document, [...member(0), "config", "model_client"])).toEqual([
    [...member(1), "config", "model_client"],
  ]);
});

test("a model also goes to the agents that have none, and to no other", () => {
  const team = roundRobin([
    assistant("ann", undefined),
    assistant("bob", undefined),
    assistant("cat", scripted("Hi.")),
  ]);
  const { document } = addComponent(team, member(0), local);
  expect(document.config.participants.map(({ config }) => config.model_client)).toEqual([
    local,
    local,
    scripted("Hi."),
  ]);
});

test("a second stop condition joins the first under any-of, and a third joins them", () => {
  const two = addComponent(roundRobin([person()], { termination_condition: limit }), [], mention).document;
  const { termination_condition } = addComponent(two, [], limit).document.config;
  expect(termination_condition).toMatchObject({
    provider: expect.stringContaining("OrTermination"),
    config: { conditions: [limit, mention, limit] },
  });
});

test("a tool goes into the agent's workbench when it has one", () => {
  const agent = assistant("ann", local, {
    workbench: [component("autogen_core.tools.StaticWorkbench", "workbench", { tools: [] })],
  });
  const { config } = addComponent(agent, [], calculator()).document;
  expect([config.tools, config.workbench[0].config.tools]).toEqual([undefined, [calculator()]]);
});

test("tools and a server never stand side by side, whichever comes first", () => {
  const server = component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params: { command: "serve" } });
  for (const parts of [
    [calculator(), server],
    [server, calculator()],
  ]) {
    const { config } = parts.reduce((agent, part) => addComponent(agent, [], part).document, assistant("ann", local));
    expect([config.tools, config.workbench[0].config.tools, config.workbench[1]]).toEqual([
      undefined,
      [calculator()],
      server,
    ]);
  }
});

test("a second agent turns a lone one into a team, and a person takes no tool", () => {
  const { document } = addComponent(assistant("ann", local), [], person("kit"));
  expect(names(document)).toEqual(["ann", "kit"]);
  expect(addComponent(document, member(1), calculator())).toEqual({
    refusal: "kit has no use for this; drop a tool on an assistant.",
  });
});

test("changing a team's kind keeps its agents, in the order that they were moved to", () => {
  const team = moveItem(roundRobin([assistant("ann", local), assistant("bob", local)]), member(1), -1);
  const changed = changeTeamKind(team, [], selectorTeam);
  expect([changed.provider, names(changed), diagnose(changed)]).toEqual([selectorTeam.provider, ["bob", "ann"], []]);
});

test("connecting a model replaces the scripted ones and leaves a real one alone", () => {
  const other = model("http://127.0.0.1:9/other");
  const team = withModel(roundRobin([assistant("ann", scripted("Hi.")), assistant("bob", other)]), local);
  expect(team.config.participants.map(({ config }) => config.model_client)).toEqual([local, other]);
});

test.each(templates.filter(({ id }) => id !== "blank"))("the template $id has no problem", ({ component: team }) => {
  expect(diagnose(team)).toEqual([]);
});

test("a lone agent's modules and budget move to the team that a second agent makes", () => {
  const teamwright = { modules: { rates: "VAT = 2" }, budget: { max_model_calls: 5 } };
  const { document } = addComponent({ ...person("ann"), teamwright }, [], person("bob"));
  expect(document.teamwright).toEqual(teamwright);
  expect(document.config.participants[0]).toEqual(person("ann"));
});
