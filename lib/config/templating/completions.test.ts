import { expect, test } from "vitest";
import { assistant, component, roundRobin } from "@/testing/components";
import { standIn } from "@/testing/teams";
import { sqlFileTool } from "../kinds/tools/sql";
import { completionsAt } from "./completions";

const REGIONS = { type: "array", items: { type: "object", properties: { name: {}, "sales tax": {} } } };
const QUERY = `with t as (select a, b from c) select distinct t.region, sum(x) as total, count(*), 'a, b' as "kind" from t`;

const structured = (json_schema) =>
  component("autogen_agentchat.messages.StructuredMessageFactory", "structured_message", { json_schema });

function teamOver(items) {
  const planner = assistant("planner", standIn(), {
    structured_message_factory: structured({ properties: { regions: { $ref: "#/$defs/R" } }, $defs: { R: REGIONS } }),
  });
  const tool = component(sqlFileTool.provider, "tool", {});
  const query = component("teamwright.agents.Step", "agent", { name: "query", tool, arguments: { query: QUERY } });
  const each = component("teamwright.agents.ForEach", "agent", {
    name: "each",
    items,
    member: assistant("writer", standIn()),
  });
  return { ...roundRobin([each, planner, query]), teamwright: { inputs: { properties: { regions: REGIONS } } } };
}

const namesAt = (team, ...path) =>
  completionsAt(team, ["config", "participants", 0, "config", ...path]).map(({ name }) => name);

test("a for-each's list is offered the inputs, the run and the agents, but no item", () => {
  expect(namesAt(teamOver("{{task}}"), "items")).toEqual([
    ...["inputs.regions", "task", "run.time"],
    ...["agents.each", "agents.planner", "agents.planner.regions", "agents.query"],
  ]);
});

test.each([
  ["{{task}}", []],
  ["{{inputs.regions}}", ["item.name", 'item["sales tax"]']],
  ["{{ agents.planner.regions }}", ["item.name", 'item["sales tax"]']],
  ["{{agents.query}}", ["item.region", "item.total", "item.kind"]],
])("an item of %s is offered with its fields", (items, fields) => {
  for (const path of [["task"], ["member", "config", "system_message"]]) {
    expect(namesAt(teamOver(items), ...path).filter((name) => name.startsWith("item"))).toEqual(["item", ...fields]);
  }
});
