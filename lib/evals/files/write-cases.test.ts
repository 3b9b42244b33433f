import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type TestCase, testCaseSchema } from "@/lib/config/evals/test-case";
import { parseCases } from "./parse-cases";
import { casesToCsv, casesToJsonl } from "./write-cases";

const SCHEMA = {
  properties: { id: { type: "string" }, count: { type: "integer" }, state: {}, task: {}, Rubric: {}, "=x": {} },
};
const PIECES = [
  ..."aé1 \t\n\r,;|\"'=-+@#{[\0\ufeff\u2028\x1a😀",
  ...[
    "\ud800",
    "task",
    "expected",
    "sep=;",
    "```",
    "#### 18",
    "#N/A",
    '["a"]',
    "007",
    "1,200",
    "12345678901234567890",
    "null",
  ],
  '[{"role":"user","content":"a"}]',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(""));
const filled = text.filter(Boolean);
const value = fc.oneof(text, fc.constantFrom(null, true, 7, -1.5, 1.234, 1e-7, 1e20), fc.array(text, { maxLength: 2 }));
const object = fc.dictionary(fc.constantFrom(...Object.keys(SCHEMA.properties), "other"), value, { maxKeys: 3 });
const some = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { maxLength: 3 });
const typed = (type: string, fields: Record<string, fc.Arbitrary<unknown>>, optional = {}) =>
  fc.record(
    { type: fc.constant(type), ...fields, ...optional },
    { requiredKeys: ["type", ...Object.keys(fields)] as [] },
  );
const not = fc.boolean();
const check = fc.oneof(
  typed("holds", { text: fc.oneof(filled, fc.array(filled, { minLength: 1, maxLength: 2 })) }, { not }),
  typed("equals", { text }),
  typed("agent", { name: filled }, { not }),
  typed("tool", { name: filled }, { not, arguments: object }),
  typed("rubric", { text: filled }),
  typed("unknown", { name: text, source: text }),
);
const message = typed("TextMessage", { source: fc.constant("user"), content: text });
const testCase = fc
  .record(
    {
      task: fc.oneof(text, text, message),
      checks: some(check),
      inputs: object,
      state: object,
      turns: some(text),
      history: some(fc.record({ role: fc.constant("system"), content: text })),
      stubs: some(fc.record({ tool: filled, result: text })),
      approvals: some(fc.record({ approve: fc.boolean() })),
      simulatedUser: fc.record({ goal: filled }),
    },
    { requiredKeys: ["task", "checks"] },
  )
  .map((drawn): TestCase => testCaseSchema.parse(JSON.parse(JSON.stringify(drawn))));
const plainCase = fc.record({ task: text, checks: some(check) }).map((drawn) => testCaseSchema.parse(drawn));

const casesIn = async (file: string, name: string) => (await parseCases(Buffer.from(file), name, SCHEMA)).cases;

describe("exported cases", () => {
  it("come back as they were, whatever they hold", async () => {
    const sets = fc.array(fc.oneof(testCase, plainCase), { minLength: 1, maxLength: 3 });
    const comesBack = fc.asyncProperty(sets, async (cases) => {
      expect(await casesIn(await casesToCsv(cases, SCHEMA), "set.csv")).toEqual(cases);
      expect(await casesIn(casesToJsonl(cases), "set.jsonl")).toEqual(cases);
    });
    await fc.assert(comesBack, { seed: 20, numRuns: 100 });
  });

  it("use the plain columns where they can, and hold no formula", async () => {
    const checks: TestCase["checks"] = [
      { type: "holds", text: "-5" },
      { type: "tool", name: "find" },
      { type: "tool", name: "refund" },
      { type: "max_turns", limit: 3 },
    ];
    expect(parse(await casesToCsv([{ task: "=1+1", inputs: { count: 2 }, checks }], SCHEMA), { bom: true })).toEqual([
      ["task", "count", "expected", "expected_tool", "case_json"],
      ["'=1+1", "2", "-5", "find, refund", '{"checks":[{"type":"max_turns","limit":3}]}'],
    ]);
  });

  it("take a task that was edited in the spreadsheet", async () => {
    const edited = (await casesToCsv([{ task: "Hello\n", checks: [] }])).replace("Hello", "Goodbye");
    expect(await casesIn(edited, "set.csv")).toEqual([{ task: "Goodbye", checks: [] }]);
  });
});
