import { expect, test } from "vitest";
import { calculator, person, roundRobin } from "@/testing/components";
import { readTeam, writeTeam } from "./read-team";

test("a team is read back as it was written, errors included", () => {
  const team = { ...roundRobin([person("two words")]), unknown: [1] };
  expect(readTeam(writeTeam(team))).toEqual({ team });
});

test.each([
  ['{"provider": "a" "config": {}}', /line 1, column 18: a comma/, 17],
  ["", /not valid JSON/, 0],
  ["[]", /not a component/, 0],
  ['{"provider": "a", "config": 1}', /not a component/, 0],
  [JSON.stringify(calculator()), /Calculator is a tool/, 0],
  ["[".repeat(50_000), /nested more than/, 0],
])("text %# is no team", (text, problem, offset) => {
  expect(readTeam(text)).toEqual({ problem: expect.stringMatching(problem), offset });
});
