import { expect, test } from "vitest";
import { withExtension } from "@/lib/config/component";
import { renamedState } from "@/lib/runs/fork/renamed-state";
import { assistant, component } from "@/testing/components";
import { flow, ledger, play, runnerOf, standIn, team } from "@/testing/teams";

const inputs = { type: "object", properties: { name: { type: "string", default: "{history} {task} {{task}}" } } };
const declaring = (root) => withExtension(root, { inputs });
const told = (name, system_message) => assistant(name, standIn(), { system_message });
const society = (name, inner) =>
  component("autogen_agentchat.agents.SocietyOfMindAgent", "agent", { name, team: inner, model_client: standIn() });
const instructionsOf = (calls, name) =>
  calls.filter(({ agent }) => agent === name).map(({ request }) => request.messages[0].content);

test("instructions are filled only in a team that declares inputs, which may be a lone agent", async () => {
  const agent = told("ann", "Do {{task}}");
  const [plain, filled] = [await play(agent, { task: "it" }), await play(declaring(agent), { task: "it" })];
  expect(instructionsOf([...plain.calls, ...filled.calls], "ann")).toEqual(["Do {{task}}", "Do it"]);
  expect(plain.state).not.toHaveProperty("teamwright");
});

test("a selector and a lead do not take a value for a placeholder of their own", async () => {
  const model_client = standIn();
  const selector_prompt = "{% if task %}{{inputs.name}}{% endif %} {participants}";
  const selector = team("SelectorGroupChat", ["ann", "bob"], { model_client, selector_prompt, max_turns: 1 });
  const picked = await play(declaring(selector), { task: "Go.", replies: () => "ann" });
  expect(picked.calls[0].request.messages[0].content).toBe("{history} {task} {{task}} ['ann', 'bob']");

  const lead = team("MagenticOneGroupChat", ["ann"], { model_client, final_answer_prompt: "{{inputs.name}} {task}" });
  const led = await play(declaring(lead), { task: "Go.", replies: () => ledger({ satisfied: true }) });
  expect(led.calls.at(-1).request.messages.at(-1).content).toBe("{history} {task} {{task}} Go.");
});

test("a branch does not see a faster one beside it, and the join sees both", async () => {
  const inner = team("RoundRobinGroupChat", ["wait", told("late", '{{agents.fast | default: "unseen"}}')], {
    max_turns: 2,
  });
  const slow = society("slow", inner);
  const participants = ["fast", slow, told("join", "{{agents.fast}}, {{agents.wait}}, {{agents.slow}}")];
  const root = declaring(flow({ fast: ["join"], slow: ["join"], join: [] }, { participants }));
  const replies = ({ agent }) => new Promise((done) => setTimeout(done, agent === "wait" ? 5 : 0, `by ${agent}`));
  const { calls } = await play(root, { task: "Go.", replies });
  expect(instructionsOf(calls, "late")).toEqual(["unseen"]);
  expect(instructionsOf(calls, "join")).toEqual(["by fast, by wait, by slow"]);
});

test("a later run knows the task and an inner agent's message, also under its new name, until a reset", async () => {
  const root = (name) => {
    const inner = team("RoundRobinGroupChat", [name], { max_turns: 1 });
    const panel = society("panel", inner);
    return declaring(
      team("RoundRobinGroupChat", [panel, told("bob", `{{task}} {{agents.${name}}}`)], { max_turns: 1 }),
    );
  };
  const { state } = await play(root("ann"), { task: "Go.", replies: { ann: ["Found it."] } });
  const runner = runnerOf(root("anna"));
  const { calls } = await play(runner, { state: renamedState(state, [["ann", "anna"]]) });
  expect(instructionsOf(calls, "bob")).toEqual(["Go. Found it."]);
  runner.reset();
  expect(runner.saveState()).not.toHaveProperty("teamwright");
});

test("a template that was added since the last run reads the thread", async () => {
  const root = (bob) => team("RoundRobinGroupChat", ["ann", bob], { max_turns: 1 });
  const { state } = await play(root("bob"), { task: "Go.", replies: { ann: ['{"total": 3}'] } });
  const { calls } = await play(declaring(root(told("bob", "{{task}} {{agents.ann.total}}"))), { state });
  expect(instructionsOf(calls, "bob")).toEqual(["Go. 3"]);
});

test("a missing value fails the run with the agent's name and what it got", async () => {
  const root = declaring(team("RoundRobinGroupChat", ["ann", told("bob", "{{agents.ann.total}}")], { max_turns: 2 }));
  await expect(play(root, { task: "Go.", replies: { ann: ["No idea."] } })).rejects.toThrow(
    "A template of bob needs {{agents.ann.total}}, but agents.ann is “No idea.”",
  );
});

test("an inner team's name stands for the last message in it", async () => {
  const pair = team("RoundRobinGroupChat", ["ann", "cat"], { name: "pair", max_turns: 2 });
  const root = declaring(team("RoundRobinGroupChat", [pair, told("bob", "{{agents.pair}}")], { max_turns: 2 }));
  const { calls } = await play(root, { task: "Go.", replies: ({ agent }) => `by ${agent}` });
  expect(instructionsOf(calls, "bob")).toEqual(["by cat"]);
});
