import { expect, test } from "vitest";
import { assistant, calculator, scripted } from "@/testing/components";
import { diagnose } from "./diagnostics";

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
