import fc from "fast-check";
import { expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { assistant, component, httpTool, model, roundRobin } from "@/testing/components";
import { HOSTILE_SCHEMAS } from "@/testing/hostile-schemas";
import { smallValue } from "@/testing/schema-arbitraries";
import { assertReviewable } from "../consent/reviewable";
import { outlineOf } from "../outline";
import { parseDocument } from "../parse/parse-document";
import { resolveDefaults } from "../resolve";
import { templates } from "../templates";
import { diagnose, isError } from "../validate/diagnostics";
import { exportComponent } from "./export";
import { importComponent } from "./import";

const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const keyed = (length, make) => Object.fromEntries(many(length, (index) => [`key${index}`, make(index)]));
const agent = (fields = {}, client = {}) => assistant("ann", model("http://127.0.0.1:9/v1", client), fields);
const graph = (nodes) => component("autogen_agentchat.teams.GraphFlow", "team", { participants: [], graph: { nodes } });
const typeScript = (source_code) => component("teamwright.tools.TypeScriptFunction", "tool", { source_code });

/** Undefined if it fails in our own words. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error.name !== "TeamwrightError") throw error;
    return undefined;
  }
}

test.each([
  ["many values", () => agent({ junk: many(20, () => many(6000, () => ({}))) }), "more than 100,000 JSON values"],
  ["a wide object", () => agent({ junk: keyed(30_000, () => 1) }), "more than 20,000 entries"],
  ["a long key", () => agent({ junk: { ["k".repeat(1e5)]: many(10_000, () => "a") } }), "long or deeply nested keys"],
  ["many members", () => roundRobin(many(1001, () => agent())), "TEAMWRIGHT_MAX_TEAM_PARTS"],
  [
    "handoffs that grow as they are written out",
    () => roundRobin(many(200, () => agent({ handoffs: many(199, (index) => `agent${index}`) }))),
    "more than 100,000 JSON values",
  ],
  ["many nodes to name", () => graph(keyed(15_000, () => ({}))), "TEAMWRIGHT_MAX_CHECK_STEPS"],
  ["many keys to store", () => agent({}, { default_headers: keyed(5000, String) }), "TEAMWRIGHT_MAX_CHECK_STEPS"],
])("a team with %s is refused by the limit's name", (_name, make, words) => {
  expect(() => assertReviewable(importComponent(make()).component)).toThrow(words);
});

test("a team of 500 agents with a tool each opens, has no error and is exported", () => {
  const members = many(500, (index) => agent({ name: `agent_${index}`, tools: [httpTool(9)] }, { api_key: "${KEY}" }));
  const team = importComponent(roundRobin(members)).component;
  assertReviewable(team);
  expect(diagnose(team).filter(isError)).toEqual([]);
  expect(exportComponent(team).component.config.participants).toHaveLength(500);
});

test.each([
  ["a schema that doubles", httpTool(9, { json_schema: HOSTILE_SCHEMAS["nested lists of types"] })],
  ["code that doubles", typeScript(`export function f() { x = ${"<T>(a = ".repeat(40)}1${")".repeat(40)} }`)],
])("%s is one error at its part, however often the team holds it", (_name, tool) => {
  const errors = diagnose(agent({ tools: Array(300).fill(tool) })).filter(({ message }) => message.includes("steps"));
  expect(errors).toMatchObject([{ severity: "error", owner: ["config", "tools", 0] }]);
});

test("an address that ends in no slash after many is checked", () => {
  const team = agent({}, { base_url: `http://127.0.0.1:9${"/".repeat(1e6)}v1` });
  expect(diagnose(team).filter(isError)).toEqual([]);
});

test("any text is parsed, or refused in our own words", () => {
  const piece = fc.constantFrom(
    ..."[]{},:\"'\\#|>-?!%\t\n ",
    "a: ",
    "- ",
    "&a ",
    "*a",
    "<<: ",
    "1.0",
    "1e999",
    "---",
    "//",
  );
  const property = fc.property(fc.array(piece), fc.constantFrom("team.json", "team.yaml"), (pieces, name) => {
    const value = unlessRefused(() => parseDocument(pieces.join(""), name)) ?? null;
    expect(JSON.stringify(parseDocument(JSON.stringify(value), "again.json"))).toBe(JSON.stringify(value));
  });
  fc.assert(property, { seed: 17, numRuns: 2000 });
});

const pathsIn = (value) =>
  typeof value === "object" && value
    ? Object.entries(value).flatMap(([key, item]) => {
        const step = Array.isArray(value) ? Number(key) : key;
        return [[step], ...pathsIn(item).map((path) => [step, ...path])];
      })
    : [];

test("a template with any values changed is refused or opens, and then is checked, listed and exported", () => {
  const mutated = fc.constantFrom(...templates.map((template) => template.component)).chain((team) => {
    const change = fc.tuple(fc.constantFrom(...pathsIn(team)), fc.option(smallValue, { nil: undefined }));
    const changes = fc.array(change, { minLength: 1, maxLength: 3 });
    return changes.map((all) => JSON.parse(JSON.stringify(all.reduce((root, [at, to]) => setAt(root, at, to), team))));
  });
  const property = fc.property(mutated, (document) => {
    const before = JSON.stringify(document);
    const team = unlessRefused(() => importComponent(document).component);
    if (team) {
      assertReviewable(team);
      if (!diagnose(team).some(isError)) resolveDefaults(team);
      expect(outlineOf(team).component.provider).toBe(team.provider);
      expect(exportComponent(team).component.provider).toBe(team.provider);
    }
    expect(JSON.stringify(document)).toBe(before);
  });
  fc.assert(property, { seed: 17, numRuns: 400 });
});
