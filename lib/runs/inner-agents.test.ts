import { expect, onTestFinished, test } from "vitest";
import { agentTool, workbench } from "@/testing/agents";
import { assistant, component, model, person, roundRobin } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { lines, runTeam } from "@/testing/run-team";

/** The boss calls its one tool twice at once. Every other reply shows how much its model was sent. */
function reply({ model: name, tools, messages }) {
  if (!tools?.length) return `${name} read ${messages.length}`;
  return { calls: ["One.", "Two."].map((task) => [tools[0].function.name, { task }]) };
}

function partsFor(url) {
  const client = (name) => model(url, { model: name, api_key: "test-key" });
  const agent = (name, fields) => assistant(name, client(name), fields);
  const team = roundRobin([agent("ann"), person(), agent("bob")]);
  const society = component("autogen_agentchat.agents.SocietyOfMindAgent", "agent", {
    name: "panel",
    team,
    model_client: client("panel"),
  });
  const boss = (className, tool) => agent("boss", { workbench: [workbench(className, [tool])] });
  return { society, boss, desk: component("autogen_agentchat.tools.TeamTool", "tool", { name: "desk", team }) };
}

test.each([
  ["a team as one agent", 2, ({ society }) => society],
  ["an agent as a streamed tool", 4, ({ boss, society }) => boss("StaticStreamWorkbench", agentTool(society))],
  ["an agent as a silent tool", 4, ({ boss, society }) => boss("StaticWorkbench", agentTool(society))],
  ["a team as a tool", 4, ({ boss, desk }) => boss("StaticStreamWorkbench", desk)],
])("%s is replayed after each restart, and makes no call twice", { timeout: 60_000 }, async (_, questions, member) => {
  const server = await startModelServer(reply);
  onTestFinished(server.close);
  const root = roundRobin([member(partsFor(server.url))], { max_turns: 2 });
  const answers = Array.from({ length: questions }, (_, index) => `Answer ${index}.`);
  const sent = () => server.requests.splice(0).map((request) => [request.model, request.messages.length]);
  const unbroken = await runTeam(root, { task: "Go.", answers: answers.map((content) => ({ content })) });
  const expected = sent();

  const handle = await studioWith(root);
  const id = await handle.start("Go.");
  for (const content of answers) {
    await handle.until(id, "waiting");
    await handle.restart();
    await handle.studio.runs.answer(id, { content });
  }
  const { messages } = await handle.studio.runs.result(await handle.until(id, "completed"));
  expect(lines(messages)).toEqual(lines(unbroken.messages));
  expect(sent()).toEqual(expected);
});
