import { expect, test } from "vitest";
import { assistant, calculator, component, scripted, step } from "@/testing/components";
import { flow, team } from "@/testing/teams";
import { applyFix, diagnose } from "./diagnostics";

test.each([
  [{ teamwright: { approval: "true" } }, ["error"]],
  [{ teamwright: { aproval: true } }, ["error"]],
  [{ config: { teamwright: { approval: true } } }, ["error"]],
  [{ teamwright: { approval: true } }, []],
  [{ teamwright: { approval: false } }, []],
])("a tool with %j gives %j", (fields, severities) => {
  const agent = assistant("ann", scripted(), { tools: [{ ...calculator(), ...fields }] });
  expect(diagnose(agent).map(({ severity }) => severity)).toEqual(severities);
});

const withTool = (fields) => assistant("ann", scripted(), { tools: [{ ...calculator(), ...fields }] });
const withSet = (teamwright) => {
  const set = component("autogen_core.tools.StaticWorkbench", "workbench", { tools: [calculator()] });
  return assistant("ann", scripted(), { workbench: [{ ...set, teamwright }] });
};
const root = (teamwright) => ({ ...assistant("ann", scripted()), teamwright });
const edge = (teamwright) => flow({ ann: [{ target: "bob", teamwright }], bob: [] });

test.each([
  [root({ budgte: {} }), "warning", "Did you mean “budget”?"],
  [root({ colour: "red" }), "warning", "no setting “colour”"],
  [root({ budget: { max_token: 5 } }), "error", "Did you mean “max_tokens”?"],
  [root({ approval: true }), "warning", "It belongs on a tool"],
  [
    {
      ...component("teamwright.agents.Step", "agent", {
        name: "sum",
        tool: calculator(),
        arguments: { expression: "1" },
      }),
      teamwright: { approval: true },
    },
    "error",
    "It belongs on a tool",
  ],
  [root({ arguments: { id: 1 } }), "error", "It belongs on a tool"],
  [root({ inputs: "customer" }), "error", "“Inputs”"],
  [root("budget"), "warning", "must be an object"],
  [team("RoundRobinGroupChat", [root({ budget: { max_tokens: 5 } })], { max_turns: 1 }), "warning", "outermost"],
  [withTool({ teamwright: { argument: { expression: "1" } } }), "error", "Did you mean “arguments”?"],
  [withTool({ teamwright: { arguments: ["expression"] } }), "error", "must be an object"],
  [withTool({ teamwrite: { approval: true } }), "warning", "Did you mean “teamwright”?"],
  [withTool({ approval: true }), "warning", "does nothing here"],
  [withTool({ config: { approval: true } }), "warning", 'inside "config"'],
  [withSet({ tools: { calculator: { aproval: true } } }), "error", "Did you mean “approval”?"],
  [withSet({ tools: { calculator: true } }), "error", "must be an object"],
  [withSet({ arguments: { expression: "1" } }), "error", "under “tools”"],
  [step("sum", calculator(), { expression: "1" }, { retrys: 2 }), "warning", "Did you mean “retries”?"],
  [step("sum", calculator(), { expression: "1" }, { approval: true }), "warning", "no setting “approval”"],
  [withTool({ teamwright: { arguments: { expression: "" } } }), "warning", "empty text"],
  [withSet({ tools: { calculator: { arguments: { expression: "" } } } }), "warning", "empty text"],
  [edge("otherwise"), "error", "must be an object"],
  [edge({ wen: "otherwise" }), "warning", "Did you mean “when”?"],
  [edge({ when: { op: "is", value: 1 } }), "error", "must be one of"],
])("a setting that would do nothing is named: %#", (document, severity, words) => {
  expect(diagnose(document)).toMatchObject([{ severity, message: expect.stringContaining(words) }]);
});

test("a misspelling has a fix that keeps its value", () => {
  const misspelt = withSet({ tools: { calculator: { aproval: true } } });
  expect(applyFix(misspelt, diagnose(misspelt)[0].fix)).toEqual(withSet({ tools: { calculator: { approval: true } } }));
});

test("what the studio notes for itself is no problem", () => {
  expect(diagnose(root({ position: { x: 1, y: 2 }, foreign: true, filled: [] }))).toEqual([]);
});
