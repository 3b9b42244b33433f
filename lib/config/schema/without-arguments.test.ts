import { expect, test } from "vitest";
import { argumentNames, findArgument, findBound } from "./argument-paths";
import { withoutArguments } from "./without-arguments";

const TEXT = { type: "string" };
const object = (properties, rest = {}) => ({ type: "object", properties, required: Object.keys(properties), ...rest });
const hide = (schema, ...names) =>
  withoutArguments(
    schema,
    names.map((name) => findArgument(name, schema).path),
  );
const ORDER = object({ customer: TEXT, amount: TEXT });
const $defs = { Order: ORDER };

test.each([
  ["a plain object", ORDER, "customer"],
  ["a nested one", object({ body: ORDER }), "body.customer"],
  ["a reference", object({ body: { $ref: "#/$defs/Order" } }, { $defs }), "body.customer"],
  ["a reference at the top", { $ref: "#/$defs/Order", $defs }, "customer"],
  [
    "an optional part",
    object({ body: { anyOf: [{ $ref: "#/$defs/Order" }, { type: "null" }] } }, { $defs }),
    "body.customer",
  ],
  ["each alternative", { oneOf: [ORDER, object({ customer: TEXT, note: TEXT })] }, "customer"],
  ["parts", { allOf: [{ $ref: "#/$defs/Order" }, { required: ["customer"] }], $defs }, "customer"],
  [
    "a default and an example",
    object({ body: { ...ORDER, default: { customer: "a" }, examples: [{ customer: "b" }] } }),
    "body.customer",
  ],
  ["a dependency", { ...ORDER, dependentRequired: { amount: ["customer"] } }, "customer"],
  [
    "its own definition",
    object({ who: { $ref: "#/$defs/customer" }, amount: TEXT }, { $defs: { customer: TEXT } }),
    "who",
  ],
  ["a name with a dot", object({ "filter.customer": TEXT, amount: TEXT }), "filter.customer"],
])("no trace of the argument is left in %s", (_, schema, name) => {
  const text = JSON.stringify(hide(schema, name));
  expect(text).not.toContain("customer");
  expect(text).toContain("amount");
});

test("a definition that another argument shares stays whole for that one", () => {
  const order = { $ref: "#/$defs/Order" };
  expect(hide(object({ old: order, next: order }, { $defs }), "next.customer")).toEqual(
    object({ old: order, next: object({ amount: TEXT }) }, { $defs }),
  );
});

test("a reference to the hidden argument still finds its schema", () => {
  expect(hide(object({ from: TEXT, to: { $ref: "#/properties/from" } }), "from")).toEqual(
    object({ to: { $ref: "#/$defs/_0" } }, { $defs: { _0: TEXT } }),
  );
});

test("an object whose fields are all bound goes too", () => {
  expect(hide(object({ body: ORDER, note: TEXT }), "body.customer", "body.amount")).toEqual(object({ note: TEXT }));
});

test("only an object that declares no fields takes any name", () => {
  const schema = object({ free: { type: "object" }, body: ORDER, list: { type: "array", items: ORDER }, text: TEXT });
  const names = ["free.customer", "body.client", "list.customer", "text.customer", "Body.customer", "other"];
  expect(names.filter((name) => findArgument(name, schema))).toEqual(["free.customer"]);
  expect(findArgument(`free${".a".repeat(50_000)}`, schema)).toBeUndefined();
  expect(findArgument("customer", { type: "object" })).toBeUndefined();
});

test("a schema that holds itself is listed to a fixed depth", () => {
  expect(argumentNames(object({ next: { $ref: "#" } })).at(-1)).toBe("next.next.next.next");
});

test("an argument inside a bound one is refused", () => {
  const tool = { name: "refund", parameters: object({ body: ORDER }) };
  expect(findBound({ body: {}, "body.customer": "c" }, tool).problems).toEqual([
    ["body.customer", expect.stringContaining("bound as a whole")],
  ]);
});
