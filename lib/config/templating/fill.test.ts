import { expect, test } from "vitest";
import type { Json } from "@/lib/base/json";
import { fillText, fillValue } from "./fill";
import { asTypeOf, type TemplateValues } from "./values";

const ROWS = '[{"region": "North", "total": 3}, {"region": "South", "total": 12345678901234567890}]';
const values: TemplateValues = {
  inputs: { id: 7, vip: false, tags: ["a", "b"], note: "{{task}} {% if %}" },
  task: "Go.",
  run: { time: "2030-01-02T23:30:00.000Z" },
  agents: {
    query: ROWS,
    critic: { verdict: "approve" },
    judge: 'So:\n```json\n{"score": 4}\n```',
    writer: "Dear Ann",
    each: JSON.stringify(['{"ok": true}', '{"ok": false}']),
  },
  item: { region: "North" },
};

const fill = (template: Json): Json => fillValue(template, values, { owner: "post" });

test.each<[Json, Json]>([
  ["{{inputs.id}}", 7],
  [" {{ inputs.tags }}\n", ["a", "b"]],
  ["#{{inputs.id}} {{inputs.tags}} {{item}}", '#7 ["a","b"] {"region":"North"}'],
  [{ body: [{ to: "{{item.region}}" }, 1, null] }, { body: [{ to: "North" }, 1, null] }],
  ["{{inputs.note}}!", "{{task}} {% if %}!"],
  ["{{agents.critic}}", { verdict: "approve" }],
  ["{{agents.judge.score}}", 4],
  ["{{agents.query}}", ROWS],
  ["Rows: {{agents.query}}", `Rows: ${ROWS}`],
  ["{{agents.query[1].total}}", "12345678901234567890"],
  ["{% for row in agents.query %}{{forloop.index}}. {{row.region}}\n{% endfor %}", "1. North\n2. South\n"],
  ['{{agents.query | map: "region" | join: ", "}}', "North, South"],
  ['{{agents.each | where: "ok" | size}}', 1],
  ['{% if agents.query contains "South" %}{{inputs.id}}{% endif %}', "7"],
  ['{{item | append: "!"}}', '{"region":"North"}!'],
  ["{% capture x %}<{{item}}>{% endcapture %}{{x}}", '<{"region":"North"}>'],
  ['{{inputs.tone | default: "plain"}}', "plain"],
  ["{{inputs.vip | default: true}}", false],
  ["{% if inputs.tone %}{{inputs.tone}}{% else %}none{% endif %}", "none"],
  ['{{"now" | date: "%Y-%m-%d %H"}} {{"2030-05-06 07:08" | date: "%H"}}', "2030-01-02 23 07"],
  ["<{{nil}}>", "<>"],
  ["{% raw %}{{kept}}{% endraw %}", "{{kept}}"],
])("%j gives %j", (template, expected) => {
  expect(fill(template)).toEqual(expected);
});

test.each([
  ["{{agents.writer.verdict}}", "post needs {{agents.writer.verdict}}, but agents.writer is “Dear Ann”"],
  ["{{agents.critic.score}}", 'agents.critic is {"verdict":"approve"}'],
  ["{{agents.editor}}", "editor has not spoken"],
  ["{{inputs.tone}}", "that input was not given"],
  ["{{inputs.constructor}}", "that input was not given"],
  ["{{item.__proto__}}", "needs {{item.__proto__}}"],
  ["{% for i in (1..1) %}{{forloop.constructor}}{% endfor %}", "needs {{forloop.constructor}}"],
  ["{{1 | divided_by: 0}}", "gives no number"],
  ['{{run.time | date: "%c"}}', "%c differs"],
  ["{{toString}}", "nothing has that name"],
  ['{% include "package.json" %}', 'tag "include" not found'],
  ['{% render "package.json" %}', 'tag "render" not found'],
  ['{% layout "package.json" %}', 'tag "layout" not found'],
  ["{{inputs.tags | sample}}", "undefined filter: sample"],
  ['{{inputs.tags | where_exp: "x", task}}', "undefined filter: where_exp"],
  ['{{"1/2/2030" | date}}', "ISO form"],
  ["{% for i in (1..999999999) %}{% endfor %}", "too many steps"],
  ["{% for i in (1..9999) %}{% for j in (1..9999) %}{% endfor %}{% endfor %}", "too many steps"],
  ['{% assign x = "ab" %}{% for i in (1..40) %}{% assign x = x | append: x %}{% endfor %}', "too many steps"],
  [
    "{% capture x %}ab{% endcapture %}{% for i in (1..40) %}{% capture x %}{{x}}{{x}}{% endcapture %}{% endfor %}",
    "too many steps",
  ],
])("%s fails", (template, message) => {
  expect(() => fill(template)).toThrow(message);
});

test("a long expression in a loop counts for its length", () => {
  expect(() => fill(`{% for i in (1..2000) %}{{ ${"nil or ".repeat(500)}1 }}{% endfor %}`)).toThrow("too many steps");
});

test("another syntax is filled only in the template's own text", () => {
  const format = (text: string): string => text.replaceAll("{history}", "{{task}}");
  const text = fillText("{history} {{task}}", { ...values, task: "{history}" }, { owner: "picker", format });
  expect(text).toBe("{{task}} {history}");
});

test.each<[Json, Json, Json]>([
  ["[1]", { type: "array" }, [1]],
  ["[1]", { anyOf: [{ type: "string" }, { type: "array" }] }, "[1]"],
  ["[1]", {}, "[1]"],
  [{ a: 1 }, { type: ["string", "null"] }, '{"a":1}'],
  [7, { type: "string" }, "7"],
])("%j for %j is %j", (value, schema, expected) => {
  expect(asTypeOf(value, schema)).toEqual(expected);
});
