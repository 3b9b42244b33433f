import { expect, test } from "vitest";
import { fieldsOfSchema, inputFieldsOf, inputValues, typedFrom } from "./input-fields";

const fieldsOf = (property) => fieldsOfSchema({ properties: { x: property } });
const LIST = { type: "array", items: { type: "string" } };

test.each([
  [{ type: "string" }, "007"],
  [{ type: "string" }, " two\nlines "],
  [{ type: "number" }, 0],
  [{ type: "boolean" }, false],
  [{ enum: [1, 2] }, 2],
  [{ type: "string", enum: ["1", "2"] }, "2"],
  [LIST, ["North, east", "12"]],
  [LIST, ["two\nlines"]],
  [LIST, []],
  [LIST, ["1234567890123456789"]],
  [{ type: "array", items: { type: "number" } }, [1, 2.5]],
  [{ type: "object" }, { a: [null] }],
  [{}, "12"],
  [{}, "plain"],
])("a value of %j, %j, comes out of the form as it went in", (property, x) => {
  const fields = fieldsOf(property);
  expect(inputValues(fields, typedFrom(fields, { x }))).toEqual({ x });
  expect(inputValues(fieldsOf({ ...property, examples: [x] }), {})).toEqual({ x });
});

test("what is typed comes before the default, and that before an example", () => {
  const fields = fieldsOf({ type: "integer", default: 1, examples: [2] });
  expect([{}, { x: "1,200" }, { x: " " }].map((typed) => inputValues(fields, typed))).toEqual([
    { x: 1 },
    { x: 1200 },
    {},
  ]);
});

test.each(["many", "7301958264410937351"])("%s is not made into a number", (x) => {
  expect(inputValues(fieldsOf({ type: "integer" }), { x })).toEqual({ x });
});

test("two teams share an input, which is required if either requires it", () => {
  const teamWith = (inputs) => ({ provider: "a", config: {}, teamwright: { inputs } });
  const teams = [teamWith({ properties: { a: {} }, required: ["a"] }), teamWith({ properties: { a: {}, b: {} } })];
  expect(inputFieldsOf(...teams, undefined).map(({ name, isRequired }) => [name, isRequired])).toEqual([
    ["a", true],
    ["b", false],
  ]);
});
