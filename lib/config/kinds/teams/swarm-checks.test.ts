import { expect, test } from "vitest";
import { assistant, component, scripted } from "@/testing/components";
import { templates } from "../../templates";
import { diagnose } from "../../validate/diagnostics";

const agent = (name, ...handoffs) => assistant(name, scripted("Hello."), { handoffs });
const swarm = (...participants) => component("autogen_agentchat.teams.Swarm", "team", { participants, max_turns: 5 });
const unreached = (team) =>
  diagnose(team).flatMap(({ message, severity }) => {
    const [, name] = /^No handoff leads to (\w+)/.exec(message) ?? [];
    return name ? `${severity}: ${name}` : [];
  });

test("an agent that the turn cannot come to gets a warning", () => {
  expect(unreached(swarm(agent("ann", "bob"), agent("bob", { target: "kit" }), agent("kit")))).toEqual([]);
  expect(unreached(swarm(agent("ann"), agent("bob", "kit"), agent("kit", "bob")))).toEqual([
    "warning: bob",
    "warning: kit",
  ]);
  expect(templates.flatMap(({ component }) => unreached(component))).toEqual([]);
});

test("an agent from outside AutoGen may hand off to anyone", () => {
  expect(unreached(swarm(component("acme.Agent", "agent", { name: "ann" }), agent("bob")))).toEqual([]);
});
