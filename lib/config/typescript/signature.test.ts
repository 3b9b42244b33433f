import { describe, expect, it } from "vitest";
import { component } from "@/testing/components";
import { diagnose } from "../validate/diagnostics";
import { signatureOf } from "./signature";

const schemaOf = (type, declarations = "") =>
  signatureOf(`${declarations}\nfunction f(input: { value: ${type} }) {}`).parameters.properties.value;
const object = (properties, required) => ({ type: "object", properties, required, additionalProperties: false });
const [TEXT, NUMBER] = [{ type: "string" }, { type: "number" }];

describe("the schema of a TypeScript function", () => {
  it("comes from its input and its comments", () => {
    const signature = signatureOf(`
      interface Place { /** The city's name. */ city: string }
      interface Query extends Place {
        /**
         * How far to look,
         * in days.
         * @integer @minimum 1
         */
        days?: number;
        unit: "C" | "F";
      }
      const round = (value: number) => Math.round(value);
      /**
       * Forecasts the weather. Ask ann@example.com.
       * @param query.unit - The scale.
       */
      export async function forecast({ city, unit = "C" }: Query) {}`);
    expect(signature).toEqual({
      functionName: "forecast",
      description: "Forecasts the weather. Ask ann@example.com.",
      parameters: object(
        {
          city: { type: "string", description: "The city's name." },
          days: { type: "integer", minimum: 1, description: "How far to look,\nin days." },
          unit: { type: "string", enum: ["C", "F"], default: "C", description: "The scale." },
        },
        ["city"],
      ),
    });
  });

  it.each([
    ["string[]", "", { type: "array", items: TEXT }],
    ["ReadonlyArray<{ a?: number }>", "", { type: "array", items: object({ a: NUMBER }, []) }],
    ["1 | -2 | Three", "type Three = 3", { type: "integer", enum: [1, -2, 3] }],
    ["null | string", "", { anyOf: [TEXT, { type: "null" }] }],
    ["Record<string, number>", "", { type: "object", additionalProperties: NUMBER }],
    ["{ a: string } & { b?: number }", "", object({ a: TEXT, b: NUMBER }, ["a"])],
    ["Partial<Omit<A, 'b'>>", "type A = { a: string; b: number }", object({ a: TEXT }, [])],
    ["A", "interface A { a: string }\ninterface A { b: number }", object({ a: TEXT, b: NUMBER }, ["a", "b"])],
    ["Size", "export enum Size { S, L = 5, XL }", { type: "integer", enum: [0, 5, 6] }],
    ["(typeof UNITS)[number]", "const UNITS = ['m', 'km'] as const", { type: "string", enum: ["m", "km"] }],
    ["[number, number]", "", { type: "array", prefixItems: [NUMBER, NUMBER], items: NUMBER, minItems: 2, maxItems: 2 }],
  ])("reads %s", (type, declarations, schema) => {
    expect(schemaOf(type, declarations)).toEqual(schema);
  });

  it("takes several parameters as the arguments", () => {
    expect(signatureOf("const add = (a: number, b = 1, note?: string) => a + b")).toMatchObject({
      positions: ["a", "b", "note"],
      parameters: object({ a: NUMBER, b: { type: "number", default: 1 }, note: TEXT }, ["a"]),
    });
  });

  it("finds the default export, or else the function with the tool's name", () => {
    const both = "function a() {}\nfunction b() {}\n";
    expect(signatureOf(`${both}export default b`, "a").functionName).toBe("b");
    expect(signatureOf(both, "a").functionName).toBe("a");
  });
});

describe("validation", () => {
  const doubling = Array.from({ length: 30 }, (_, n) => `type T${n} = { a: T${n + 1}; b: T${n + 1} }`).join("\n");

  it.each([
    ["function f() {\n  return 1 +;\n}", "Line 2, column 13: Unexpected token."],
    ["function f(input) {}", "Line 1, column 12: This parameter has no type"],
    ["function f(input: {\n  when: Date }) {}", "Line 2, column 9: “Date” is not a type"],
    ["function f(input: { then: () => void }) {}", "Line 1, column 27: A model cannot fill in"],
    ["type Tree = { children: Tree[] }\nfunction f(input: Tree) {}", "“Tree” contains itself"],
    ["import fs from 'node:fs'\nfunction f() {}", "Line 1, column 1: A TypeScript tool cannot import"],
    ["function a() {}\nfunction b() {}", "several functions"],
    ["while (true) {}", "has no function"],
    ["export default () => 1", "give the tool one"],
    [`${doubling}\ntype T30 = string\nfunction f(input: T0) {}`, "too large"],
    ["(".repeat(100_000), "nested too deeply"],
  ])("reports fault %#", (source_code, message) => {
    const tool = component("teamwright.tools.TypeScriptFunction", "tool", { source_code });
    expect(diagnose(tool, ["tool"])).toMatchObject([{ severity: "error", message: expect.stringContaining(message) }]);
  });
});
