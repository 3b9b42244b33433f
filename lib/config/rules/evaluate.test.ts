import { expect, test } from "vitest";
import { jsonIn } from "../templating/values";
import { evaluate } from "./evaluate";
import { whenSentence } from "./sentence";

const FILLED = { "{{limit}}": 5, "{{blank}}": "", "{{list}}": [1] };
const verdictOn = (text, rule) =>
  evaluate(rule, { text, data: () => jsonIn(text), turns: () => 3, fill: (value) => FILLED[value] ?? value });
const holds = (actual, op, value = undefined) =>
  verdictOn(JSON.stringify({ a: actual }), { field: "a", op, value }).matched;

test.each([
  [" Approve\n", "equals", "approve", true],
  ["Cannot approve", "equals", "approve", false],
  ["Cannot APPROVE", "contains", "approve", true],
  ["7.0", "equals", 7, true],
  [7, "equals", "7", true],
  ["007", "equals", "7", false],
  ["", "equals", 0, false],
  ["True", "equals", true, true],
  [1, "equals", true, false],
  [false, "not_equals", true, true],
  ["10", "greater_than", "9", true],
  [5, "greater_than", "{{limit}}", false],
  [4.5, "less_than", "{{limit}}", true],
  ["", "less_than", 1, false],
  ["few", "less_than", 1, false],
  [["Urgent", 3], "contains", "urgent", true],
  [["not urgent"], "contains", "urgent", false],
  [[], "not_contains", "urgent", true],
  [["reject"], "not_equals", "reject", false],
  ["text", "contains", "{{blank}}", false],
  [" ", "is_empty", undefined, true],
  [[], "is_empty", undefined, true],
  ["[]\n", "is_empty", undefined, true],
  ["[0]", "is_empty", undefined, false],
  [{}, "is_not_empty", undefined, false],
  [0, "is_empty", undefined, false],
  [false, "is_not_empty", undefined, true],
])("%j %s %j is %s", (actual, op, value, expected) => {
  expect(holds(actual, op, value)).toBe(expected);
});

test.each(["equals", "not_equals", "contains", "not_contains", "greater_than", "less_than", "is_not_empty"])(
  "a missing or null field does not match %s",
  (op) => {
    expect([holds(undefined, op, 1), holds(null, op, 1)]).toEqual([false, false]);
  },
);

test("a field is empty if JSON leaves it out, and not if the reply is prose", () => {
  expect(holds(undefined, "is_empty")).toBe(true);
  expect(verdictOn("Cannot approve.", { field: "problems", op: "is_empty" })).toEqual({
    matched: false,
    values: [{ subject: "problems" }],
  });
});

test.each([
  ["a.b[1]", true],
  ["a.b.1", true],
  ["x.y", true],
  ["a.b.length", true],
  ["a.constructor", false],
])("the path %s in fenced JSON gives %s", (field, expected) => {
  const text = 'Here:\n```json\n{"a": {"b": [1, 2]}, "x.y": 2}\n```';
  expect(verdictOn(text, { field, op: "equals", value: 2 }).matched).toBe(expected);
});

test("joined rules report what they looked at, and read as a sentence", () => {
  const low = { field: "score", op: "less_than", value: "{{limit}}" };
  const rule = { all: [{ turns: "critic", op: "greater_than", value: 2 }, { any: [low, { op: "is_empty" }] }] };
  expect(verdictOn('{"score": 4}', rule)).toEqual({
    matched: true,
    values: [
      { subject: "turns of critic", value: "3" },
      { subject: "score", value: "4" },
      { subject: "{{limit}}", value: "5" },
    ],
  });
  expect(verdictOn('{"score": 9}', rule).matched).toBe(false);
  expect(whenSentence(rule)).toBe(
    "if critic has had more than 2 turns and (score is less than “{{limit}}” or the text is empty)",
  );
});

test("a template that gives nothing to compare with is an error", () => {
  expect(() => holds(1, "greater_than", "{{blank}}")).toThrow('got "" to compare with; give it a number');
  expect(() => holds(1, "equals", "{{list}}")).toThrow("got [1]");
});
