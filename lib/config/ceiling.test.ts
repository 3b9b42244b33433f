import { expect, test } from "vitest";
import { component, condition, roundRobin } from "@/testing/components";
import { agent, flow, standIn, team } from "@/testing/teams";
import { ceilingOf } from "./ceiling";

const word = condition("TextMentionTermination", { text: "DONE" });
const count = condition("MaxMessageTermination", { max_messages: 1000 });
const until = (termination_condition) => team("Swarm", ["ann"], { termination_condition });
const joined = (name) => condition(`${name}TerminationCondition`, { conditions: [word, count] });
const asTool = { ...agent("bob") };
asTool.config.tools = [component("autogen_agentchat.tools.TeamTool", "tool", { team: until(word), name: "inner" })];

test.each([
  ["a stop word", until(word), 300],
  ["nothing at all", until(undefined), 300],
  ["a message limit", until(count), undefined],
  ["a word or a message limit", until(joined("Or")), undefined],
  ["a word and a message limit", until(joined("And")), 300],
  ["a turn limit", team("Swarm", ["ann"], { termination_condition: word, max_turns: 1000 }), undefined],
  ["a limit around a team without one", roundRobin([until(word)]), 300],
  ["an agent whose tool is a team without one", asTool, 300],
  ["a lone agent", agent("ann"), undefined],
  ["a graph without a loop", flow({ ann: ["bob"], bob: [] }), undefined],
  ["a graph with a loop", flow({ ann: ["bob"], bob: ["ann"] }, { termination_condition: word }), 300],
  ["a lead", team("MagenticOneGroupChat", ["ann"], { model_client: standIn(), termination_condition: count }), 300],
])("the default ceiling with %s", (_, root, calls) => {
  expect(ceilingOf(root)).toEqual(calls && { calls, isDefault: true });
});

test("the user's own ceiling holds for any team, and a request can replace it", () => {
  const root = { ...until(count), teamwright: { budget: { max_model_calls: 900 } } };
  expect(ceilingOf(root)).toEqual({ calls: 900, isDefault: false });
  expect(ceilingOf(root, { max_model_calls: 5 })).toEqual({ calls: 5, isDefault: false });
});
