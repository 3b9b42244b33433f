import { expect, test } from "vitest";
import { agentTool, capable, sentBy, workbench } from "@/testing/agents";
import { assistant, component, roundRobin } from "@/testing/components";
import { lines, runTeam } from "@/testing/run-team";

const task = "Go.";
const teamTool = (name, team) => component("autogen_agentchat.tools.TeamTool", "tool", { name, team });
const resultsOf = ({ messages }) => messages.at(-1).results;

test("calls to one agent run in turn, in the order of the calls", async () => {
  const calls = [
    ["ann", { task: "One." }],
    ["ann", { task: "Two." }],
  ];
  const boss = assistant("boss", capable(calls), { tools: [agentTool(assistant("ann", capable("A1", "A2")))] });
  const result = await runTeam(boss, { task });
  expect(sentBy("ann", result)).toEqual([["One."], ["One.", "A1", "Two."]]);
  expect(resultsOf(result).map(({ content }) => content)).toEqual(["ann: A1", "ann: A2"]);
});

test("agents of one name have a lane each", async () => {
  const tool = (reply) => agentTool(assistant("ann", capable(reply)));
  const renamed = workbench("StaticWorkbench", [tool("Second.")], { tool_overrides: { ann: { name: "other" } } });
  const boss = assistant(
    "ann",
    capable([
      ["ann", { task }],
      ["other", { task }],
    ]),
    {
      workbench: [workbench("StaticWorkbench", [tool("First.")]), renamed],
    },
  );
  const result = await runTeam(boss, { task });
  expect(new Set(result.modelCalls.map(({ lane }) => lane)).size).toBe(3);
  expect(lines(result.messages)).toEqual(["user: Go.", "ann: ann: First.\nann: Second."]);
});

test("an agent and a team that work as tools remember across a save", async () => {
  const tools = [
    agentTool(assistant("ann", capable("A1"))),
    teamTool("crew", roundRobin([assistant("bob", capable("B1"))])),
  ];
  const boss = assistant(
    "boss",
    capable([
      ["ann", { task: "Draft." }],
      ["crew", { task: "Check." }],
    ]),
    { tools },
  );
  const { state } = await runTeam(boss, { task });
  const again = await runTeam(boss, { task, state });
  expect(sentBy("ann", again)).toEqual([["Draft.", "A1", "Draft."]]);
  expect(sentBy("bob", again)).toEqual([["Check.", "B1", "Check."]]);
});

test("the failure of an inner agent is the call's result", async () => {
  const tools = [agentTool(assistant("ann", capable("A1")))];
  const boss = assistant(
    "boss",
    capable([
      ["ann", { task: "One." }],
      ["ann", { task: "Two." }],
    ]),
    { tools },
  );
  const result = await runTeam(boss, { task });
  expect(resultsOf(result).map(({ is_error }) => is_error)).toEqual([false, true]);
  expect(lines(result.messages)).toContain("user: Two.");
});

test("every message and model call inside tools has a place of its own", async () => {
  const crew = teamTool("crew", roundRobin([assistant("bob", capable("B1", "B2"))]));
  const ann = assistant(
    "ann",
    capable(
      [
        ["crew", { task }],
        ["crew", { task }],
      ],
      "A2",
    ),
    { tools: [crew] },
  );
  const boss = assistant(
    "boss",
    capable([
      ["ann", { task }],
      ["ann", { task }],
    ]),
    { tools: [agentTool(ann)] },
  );
  const { messages, modelCalls } = await runTeam(boss, { task });
  expect(new Set(modelCalls.map(({ key }) => key)).size).toBe(5);
  expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length);
});
