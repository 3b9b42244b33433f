import fc from "fast-check";
import { expect, test } from "vitest";
import { condition, person, roundRobin } from "@/testing/components";
import { typeOf } from "../registry";
import { diagnose } from "../validate/diagnostics";
import { allComponents } from "../walk";
import {
  addCondition,
  combine,
  groupWithPrevious,
  modeOf,
  moveOutOfGroup,
  removeCondition,
  setMode,
  ungroup,
} from "./stop-tree";

const said = (text) => condition("TextMentionTermination", { text });
const any = (...conditions) => condition("OrTerminationCondition", { conditions });
const all = (...conditions) => condition("AndTerminationCondition", { conditions });
const team = (termination_condition) => roundRobin([person()], { termination_condition, max_turns: 9 });
const at = (...indexes) => ["config", "termination_condition", ...indexes.flatMap((i) => ["config", "conditions", i])];
const [a, b, c] = ["a", "b", "c"].map(said);

const write = (node) => (modeOf(node) ? `${modeOf(node)}(${node.config.conditions.map(write)})` : node?.config.text);
const tree = (document) => write(document.config.termination_condition);

test.each([
  ["any(a,all(b,c))", () => combine(team(any(a, b)), at(1), "all", c).document],
  ["any(a,b)", () => addCondition(team(a), at(), b).document],
  ["all(a,b,c)", () => addCondition(team(all(a, b)), at(), c).document],
  ["all(a)", () => addCondition(team(a), at(), all()).document],
  ["any(a,b,c)", () => combine(team(any(a, b)), at(), "any", c).document],
  ["c", () => combine(team(undefined), at(), "any", c).document],
  ["any(a,all(b,c))", () => groupWithPrevious(team(any(a, b, c)), at(2))],
  ["all(a,b,c)", () => groupWithPrevious(team(any(all(a, b), c)), at(1))],
  ["any(b,a,c)", () => moveOutOfGroup(team(any(all(a, b), c)), at(0, 0))],
  ["any(a,b,c)", () => ungroup(team(any(all(a, b), c)), at(0))],
  ["all(a,b)", () => setMode(team(any(a, b)), at(), "all")],
  ["any(b,c)", () => removeCondition(team(any(all(a, b), c)), at(0, 0))],
  [undefined, () => removeCondition(team(any(all(a))), at(0, 0))],
])("an edit gives %s", (expected, edit) => {
  expect(tree(edit())).toBe(expected);
});

test("regrouping keeps every condition and leaves a valid team", () => {
  const conditionsIn = (root) => allComponents(root).filter(({ component }) => typeOf(component) === "termination");
  const steps = fc.array(fc.tuple(fc.constantFrom(groupWithPrevious, moveOutOfGroup, ungroup), fc.nat()));
  const property = fc.property(steps, (edits) => {
    let document = team(any(a, all(b, c), said("d"), said("e")));
    for (const [edit, pick] of edits) {
      const places = conditionsIn(document).filter(({ component }) => edit !== ungroup || modeOf(component));
      document = edit(document, places[pick % places.length].path);
    }
    expect(
      conditionsIn(document)
        .flatMap(({ component }) => component.config.text ?? [])
        .sort(),
    ).toEqual([..."abcde"]);
    expect(diagnose(document)).toEqual([]);
  });
  fc.assert(property, { seed: 6 });
});
