import { expect, test, vi } from "vitest";
import { withStepLimit } from "@/lib/base/step-limit";
import { callTools } from "@/testing/call-tool";
import { httpTool } from "@/testing/components";
import { chain } from "@/testing/hostile-schemas";
import { readObject } from "./read-object";

const SENTENCE = "Please send the usual order to the usual address before the end of the week";
const WORDS = String.raw`^(\w+\s?)*$`;
const holding = (value, more = {}) => ({ type: "object", properties: { value }, ...more });
const read = (value, schema) => readObject(JSON.stringify({ value }), schema, { absent: "omitted" });
const text = (pattern) => holding({ type: "string", pattern });

test("a pattern that backtracks refuses a sentence that does not match, and takes one that does", async () => {
  expect(read(SENTENCE, text(WORDS))).toEqual({ value: { value: SENTENCE } });
  const tool = httpTool(9, { json_schema: text(WORDS) });
  const { results } = await callTools(tool, [["order", { value: `${SENTENCE}!` }]]);
  expect(results).toMatchObject([{ is_error: true, content: expect.stringContaining("does not match pattern") }]);
});

test("such a pattern is decided in the names of fields too, and a text of any length can match it", () => {
  const names = { [`${SENTENCE}!`]: 1 };
  expect(read(names, holding({ propertyNames: { pattern: WORDS } }))).toHaveProperty("problems");
  expect(read(names, holding({ patternProperties: { [WORDS]: { type: "string" } } }))).toHaveProperty("value");
  expect(read(SENTENCE.repeat(2000), text(WORDS))).toHaveProperty("value");
  expect(read(`http://${"a".repeat(60)} !`, holding({ format: "url" }))).toHaveProperty("problems");
});

test.each([
  [String.raw`^(?=.*\d)(?!.*\s).{8,}$`, "secret123", "secret word1"],
  [String.raw`^(\w+) \1$`, "bye bye", "bye now"],
  [String.raw`(?<!\$)\d`, "€1", "$1"],
  [String.raw`^\p{Script=Greek}{2,300}$`, "αβ", "ab"],
  [String.raw`^a\sb.$`, "a\u00a0b😀", "a b\r"],
])("%s means what it does in JavaScript", (pattern, good, bad) => {
  expect(read(good, text(pattern))).toHaveProperty("value");
  expect(read(bad, text(pattern))).toEqual({ problems: ["value: String does not match pattern."] });
});

test.each([
  [String.raw`^\d{3}\-\d{2,}\ \#\_$`, "123-45 #_", "123.45 #_"],
  [String.raw`^[a\-c\@]+\:\p{Lu}$`, "a-c@:É", "b:É"],
  [String.raw`^(?=.*\d)\w+\-\w+$`, "a-1", "a-b"],
  [String.raw`(?i)\A(?P<code>[a-z]{,2})\Z`, "EU", "EUR"],
  ["^{[]a]+}]$", "{]a}]", "{b}]"],
])("%s means what it does in Python", (pattern, good, bad) => {
  expect(read(good, text(pattern))).toHaveProperty("value");
  expect(read(bad, text(pattern))).toEqual({ problems: ["value: String does not match pattern."] });
});

test("a lookahead that backtracks is stopped, and the calls of one reply share the limit", async () => {
  const schema = text(`(?=${WORDS})`);
  const calls = Array(200).fill(["order", { value: `${SENTENCE}!` }]);
  const { results } = await callTools(httpTool(9, { json_schema: schema }), calls);
  expect(results[0].content).toContain("TEAMWRIGHT_MAX_PATTERN_MS");
  expect(results[3].content).toContain("TEAMWRIGHT_MAX_CHECK_STEPS");
  expect(read(SENTENCE, schema)).toHaveProperty("value");
});

test("matches that each keep within their time share the limit too", () => {
  const schema = text(`(?=${WORDS})`);
  const readAll = () => Array.from({ length: 1000 }, () => read(`${"a".repeat(19)}!`, schema));
  expect(withStepLimit("Checking", readAll).at(-1).unreadable).toContain("TEAMWRIGHT_MAX_CHECK_STEPS");
});

test("references that double at each level are followed once", () => {
  for (const keyword of ["allOf", "anyOf"]) {
    const schema = chain(60, (next) => ({ [keyword]: [next, { ...next }] }));
    expect(read("text", schema)).toEqual({ value: { value: "text" } });
    expect(read([], schema).problems).toHaveLength(100);
  }
});

test("a deep tree of unions is read, and its numbers are converted", () => {
  const node = { $ref: "#/$defs/node" };
  const operation = (name) => ({ type: "object", properties: { op: { const: name }, of: node }, required: ["op"] });
  const schema = holding(node, { $defs: { node: { anyOf: [..."+-*"].map(operation).concat({ type: "number" }) } } });
  const tree = (leaf) => Array.from({ length: 50 }).reduce((of) => ({ op: "*", of }), leaf);
  expect(read(tree("7"), schema)).toEqual({ value: { value: tree(7) } });
});

test("repeats are found among many items", () => {
  const items = Array.from({ length: 20_000 }, (_, id) => ({ id }));
  const schema = holding({ type: "array", uniqueItems: true });
  expect(read(items, schema)).toHaveProperty("value");
  expect(read([...items, { id: 19_998 }], schema).problems).toEqual([
    "value: Duplicate items at indexes 19998 and 20000.",
  ]);
});

test("a time without its offset fits an optional field too", () => {
  const optional = { anyOf: [{ type: "string", format: "date-time" }, { type: "null" }] };
  expect(read("2026-03-01T09:00:00", holding(optional))).toHaveProperty("value");
});

test("what is past a limit is refused by that limit's name, and the limit can be raised", () => {
  const anything = holding({});
  expect(read(Array(100_000).fill(0), anything).unreadable).toContain("TEAMWRIGHT_MAX_JSON_VALUES");
  expect(readObject(`{"a":${"[".repeat(1e6)}`, anything, { absent: "null" }).unreadable).toContain("200 levels");
  expect(readObject(`{"a":${"7".repeat(1e6)}}`, anything, { absent: "null" }).unreadable).toContain("4300 digits");
  const choices = holding({ items: { anyOf: Array.from({ length: 300 }, (_, at) => ({ const: at })) } });
  const items = Array(300).fill(1);
  expect(read(items, choices).unreadable).toContain("more than 1,500,000 steps");
  vi.stubEnv("TEAMWRIGHT_MAX_CHECK_STEPS", "10000000");
  expect(read(items, choices)).toHaveProperty("value");
  vi.unstubAllEnvs();
});
