import { expect, test } from "vitest";
import { capable, workbench } from "@/testing/agents";
import { assistant, component, condition, roundRobin } from "@/testing/components";
import { runTeam } from "@/testing/run-team";

const task = "Go.";
const calculator = (name) => component("teamwright.tools.Calculator", "tool", { name });
const set = (name, fields) => workbench("StaticWorkbench", [calculator(name)], fields);
const sum = { expression: "1 + 1" };
const offered = ({ modelCalls }) => modelCalls[0].request.tools.map(({ name }) => name);

test("a tool whose name is taken gets the next free number", async () => {
  const benches = ["add", "add", "add_2", "add"].map((name) => set(name));
  const run = await runTeam(assistant("ann", capable([["add_4", sum]]), { workbench: benches }), { task });
  expect(offered(run)).toEqual(["add", "add_3", "add_2", "add_4"]);
  expect(run.messages.at(-1).content).toBe("2");
});

test("a handoff keeps its name, and the tool that shares it is still offered", async () => {
  const fields = { workbench: [set("transfer_to_bob")], handoffs: ["bob"] };
  const run = await runTeam(assistant("ann", capable([["transfer_to_bob_2", sum]]), fields), { task });
  expect(offered(run)).toEqual(["transfer_to_bob_2", "transfer_to_bob"]);
  expect(run.messages.at(-1)).toMatchObject({ type: "ToolCallSummaryMessage", content: "2" });
});

test("an override or a stop condition may use the name with underscores", async () => {
  const benches = [set("math.add", { tool_overrides: { math_add: { name: "plus" } } }), set("math.sum")];
  const ann = assistant("ann", capable([["math.sum", sum]]), { workbench: benches });
  const termination_condition = condition("FunctionCallTermination", { function_name: "math_sum" });
  const run = await runTeam(roundRobin([ann], { termination_condition }), { task });
  expect(offered(run)).toEqual(["plus", "math.sum"]);
  expect(run.stop_reason).toBe("Function 'math_sum' was executed.");
});
