import { expect, test } from "vitest";
import { mcpWorkbench } from "../kinds/tools/mcp";
import { allKinds } from "../registry";
import { blankOf, formOf, formOfJsonSchema, optionFor } from "./form";

const shapeOf = (schema, $defs = {}) => formOfJsonSchema({ type: "object", properties: { x: schema }, $defs })[0].shape;
const { options } = formOf(mcpWorkbench.schema)[0].shape;

test.each([
  [{ anyOf: [{ type: "integer" }, { type: "null" }] }, "number"],
  [{ type: ["string", "null"] }, "text"],
  [{ anyOf: [{ const: "a" }, { enum: ["b"] }] }, "choice"],
  [{ anyOf: [{ type: "string" }, { const: "" }] }, "text"],
  [{ type: ["string", "number"] }, "union"],
  [{ type: "object" }, "map"],
  [{ allOf: [{ type: "boolean" }] }, "flag"],
  [{ $ref: "#/nowhere" }, "anything"],
  [true, "anything"],
])("%j is edited as %s", (schema, is) => {
  expect(shapeOf(schema).is).toBe(is);
});

test("a schema that refers to itself ends in JSON", () => {
  const Node = { type: "object", properties: { next: { $ref: "#/$defs/Node" } } };
  expect(shapeOf({ $ref: "#/$defs/Node" }, { Node }).fields).toMatchObject([
    { title: "Next", shape: { is: "anything" } },
  ]);
});

test("a tool's schema chooses no widget, and a description that is no text is dropped", () => {
  const [field] = formOfJsonSchema({ properties: { x: { type: "string", widget: "file", description: {} } } });
  expect(field).toEqual({ name: "x", title: "X", isRequired: false, shape: { is: "text" } });
});

test("no kind has a field that only JSON can fill", () => {
  const raw = allKinds()
    .filter((kind) => kind.runnable !== false)
    .flatMap((kind) =>
      formOf(kind.schema).filter((field) => field.shape.is === "anything" && !field.slot && !field.widget),
    );
  expect(raw).toEqual([]);
});

test("a union's option is told by its tag, or else by its keys", () => {
  const found = [{ type: "SseServerParams" }, { url: "http://localhost" }, { command: "x" }, { type: "Other" }, "text"];
  expect(found.map((value) => options.indexOf(optionFor(options, value)))).toEqual([2, 1, 0, -1, -1]);
});

test("another option keeps the fields that both have", () => {
  const previous = { type: "StreamableHttpServerParams", url: "http://localhost", terminate_on_close: false };
  expect(blankOf(options[2], previous)).toEqual({ type: "SseServerParams", url: "http://localhost" });
  expect(blankOf(options[0], previous)).toEqual({ type: "StdioServerParams", command: "" });
});
