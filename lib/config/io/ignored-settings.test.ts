import { expect, test } from "vitest";
import { assistant, calculator, component, httpTool, scripted } from "@/testing/components";
import { flow } from "@/testing/teams";
import { exportComponent } from "./export";
import { toPythonScript } from "./python-script";

const ignoredIn = (team) => exportComponent(team).warnings.filter((text) => text.startsWith("Python ignores"));

test("an export names each setting that Python ignores, with its place and what follows", () => {
  const order = { ...httpTool(9), teamwright: { approval: true, arguments: { item: "{{inputs.item}}" } } };
  const set = component("autogen_core.tools.StaticWorkbench", "workbench", { tools: [calculator()] });
  const workbench = [{ ...set, teamwright: { tools: { calculator: { approval: true } } } }];
  const participants = [assistant("ann", scripted(), { tools: [order] }), assistant("bob", scripted(), { workbench })];
  const team = {
    ...flow({ ann: [{ target: "bob", teamwright: { when: "otherwise" } }], bob: [] }, { participants }),
    teamwright: { budget: { max_tokens: 5 }, inputs: { type: "object", properties: { item: {} } } },
  };
  expect(ignoredIn(team).toSorted()).toEqual([
    "Python ignores “approval” on the tool “order”: every call runs without asking for approval. This concerns agent “ann”.",
    expect.stringMatching(/“arguments” on the tool “order”: the model sees the bound argument “item”/),
    expect.stringMatching(/“budget” on the team/),
    expect.stringMatching(/“inputs” on the team/),
    expect.stringMatching(/“tools” on the workbench .*“calculator” runs without asking.*agent “bob”/),
    expect.stringMatching(/“when” on the edge from “ann” to “bob”/),
  ]);
  expect(toPythonScript(exportComponent(team).component)).toContain(ignoredIn(team)[0]);
});

test("what changes nothing in Python gets no warning", () => {
  const tool = { ...httpTool(9), teamwright: { approval: false, arguments: {} } };
  const teamwright = { position: { x: 1, y: 2 }, budget: { max_tokens: null } };
  const team = { ...assistant("ann", scripted(), { tools: [tool] }), teamwright };
  expect(ignoredIn(team)).toEqual([]);
  expect(toPythonScript(exportComponent(team).component)).not.toContain("WARNINGS");
});
