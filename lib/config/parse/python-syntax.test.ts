import fc from "fast-check";
import { expect, test } from "vitest";
import { assistant, component, scripted } from "@/testing/components";
import { diagnose } from "../validate/diagnostics";
import { syntaxProblemIn } from "./python-syntax";

test.each([
  ["def f(x)\n    return 1\n", 1],
  ["def f(x):\n    y = 1\n    return (y\n", 3],
  ["def f(x):\n    if x = = 2:\n        pass\n", 2],
])("%j has a syntax error on line %i", (source, line) => {
  expect(syntaxProblemIn(source)?.message).toContain(`Line ${line} `);
});

test.each([
  "def f[T](x: T) -> T:\r\n    return x\r\n",
  'f"{d["a"]!r:>{w}} {x=}"',
  't"a{b}"',
  "match x:\n    case []: pass\n    case {}: pass\n",
  "lambda a, /, b: 1",
  "for x in *a, *b: x[*a]",
  "def f():\n    yield\n",
  "@a[0].b\ndef f(): pass",
  "x = 1.",
  "with a as (b, c): pass",
  "try: a\nexcept* E: b",
])("%j is valid", (source) => {
  expect(syntaxProblemIn(source)).toBeUndefined();
});

test("a syntax error in a tool is a warning on its code", () => {
  const tool = component("autogen_core.tools.FunctionTool", "tool", { source_code: "def f(x)\n    return 1\n" });
  expect(diagnose(assistant("ann", scripted("Hi."), { tools: [tool] }))).toMatchObject([
    { severity: "warning", path: ["config", "tools", 0, "config", "source_code"] },
  ]);
});

test("a problem in any text lies on one of its lines", () => {
  const piece = fc.constantFrom("def f", "(", ")", ":", "\n", "    ", "x", "'", '"""', "\\", "if ", "😀", "\r", "#");
  const property = fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
    const source = pieces.join("");
    const { from = 0, to = 0 } = syntaxProblemIn(source) ?? {};
    expect([0, from, to, source.length]).toEqual([0, from, to, source.length].sort((a, b) => a - b));
    expect(source.slice(from, to)).not.toContain("\n");
  });
  fc.assert(property, { seed: 17, numRuns: 300 });
});
