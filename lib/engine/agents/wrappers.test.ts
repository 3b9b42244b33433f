import { expect, test } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { capable, sentBy } from "@/testing/agents";
import { assistant, component, roundRobin } from "@/testing/components";
import { lines, runTeam } from "@/testing/run-team";
import { team } from "@/testing/teams";

function society(inner, fields = {}) {
  const config = { name: "panel", team: inner, model_client: capable("P1", "P2"), ...fields };
  return component("autogen_agentchat.agents.SocietyOfMindAgent", "agent", config);
}

function filtered(wrapped_agent, per_source, name = wrapped_agent.config.name) {
  return component("autogen_agentchat.agents.MessageFilterAgent", "agent", {
    name,
    wrapped_agent,
    filter: { per_source },
  });
}

test("a society of mind around a swarm takes a second turn", async () => {
  const swarm = team("Swarm", [assistant("ann", capable("A1", "A2"))], { max_turns: 1 });
  const { messages } = await runTeam(roundRobin([society(swarm)], { max_turns: 2 }), { task: "Go." });
  expect(lines(messages)).toEqual(["user: Go.", "ann: A1", "panel: P1", "ann: A2", "panel: P2"]);
});

test("a society of mind remembers across a save", async () => {
  const panel = society(roundRobin([assistant("ann", capable("A1"))]));
  const { state } = await runTeam(panel, { task: "First." });
  expect(sentBy("ann", await runTeam(panel, { task: "Second.", state }))).toEqual([
    ["First.", "relevant previous messages", "Second."],
  ]);
});

test("a society's empty prompts mean the default ones", async () => {
  const inner = roundRobin([assistant("ann", capable("A1"))]);
  const sent = async (fields) => sentBy("panel", await runTeam(society(inner, fields), { task: "Go." }));
  expect(await sent({ instruction: "", response_prompt: null })).toEqual(await sent({}));
});

test("a filter orders by its rules, and the agent inside remembers across a save", async () => {
  const rules = [{ source: "bob", position: "last", count: 1 }, { source: "user" }];
  const agent = filtered(assistant("ann", capable("A1")), rules);
  const said = (source, content) => ({ type: "TextMessage", source, content });
  const task = [said("user", "U1"), said("bob", "B1"), said("cat", "C1"), said("bob", "B2")];
  const { state } = await runTeam(agent, { task });
  expect(state.type).toBe("BaseState");
  expect(sentBy("ann", await runTeam(agent, { task: "U2", state }))).toEqual([["B2", "U1", "A1", "U2"]]);
});

test("a filter whose name differs from its agent's gets a warning", () => {
  expect(diagnose(filtered(assistant("ann", capable()), [], "outer"))).toMatchObject([{ severity: "warning" }]);
});
