import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isObject } from "@/lib/base/json";
import { context } from "@/testing/agents";
import { assistant, component, condition, httpTool, model, roundRobin, scripted } from "@/testing/components";
import { bytesOf } from "@/testing/files";
import { flatAgent, flatModel, linkedWorkflow, oldAssistant, oldProxy, skill } from "@/testing/legacy-files";
import { flow } from "@/testing/teams";
import { formatJson } from "../parse/numbers";
import { literalCredentials } from "../secrets/credentials";
import { exportComponent } from "./export";
import { importComponent, importFile } from "./import";

const open = (content) => importFile(bytesOf(content), "team.json");
const exportedText = (document) => formatJson(exportComponent(document).component);

describe("round trips", () => {
  const maybe = (fields) => fc.record(fields, { requiredKeys: [] });
  const data = fc.jsonValue({ maxDepth: 2 });
  const unknownKeys = fc.dictionary(fc.constantFrom("colour", "x-owner", "a.b", "__proto__", "constructor"), data);
  const texts = maybe({
    label: fc.string({ unit: "grapheme" }),
    description: fc.string(),
    teamwright: fc.record({
      position: fc.record({ x: fc.integer(), y: fc.double({ noNaN: true, noDefaultInfinity: true }) }),
    }),
  });
  const dressed = (bare) =>
    fc.tuple(bare, texts, unknownKeys, unknownKeys, fc.boolean()).map(([plain, own, outer, inner, isTyped]) => ({
      ...outer,
      ...plain,
      ...own,
      component_type: isTyped ? plain.component_type : undefined,
      config: { ...inner, ...plain.config },
    }));

  /** `secrets` are the credential fields that the documents may have. */
  function teams(secrets) {
    const unknown = (type, fields = {}) => maybe(fields).map((config) => component("acme.Widget", type, config));
    const client = dressed(
      fc.oneof(
        maybe({ model: fc.constantFrom("gpt-4o", "mine"), ...secrets }).map((fields) => model("http://a.test", fields)),
        unknown("model", secrets),
      ),
    );
    const python = component("autogen_core.tools.FunctionTool", "tool", { source_code: "def f(): ..." });
    const tool = dressed(fc.oneof(fc.constantFrom(httpTool(80), python), unknown("tool")));
    const settings = maybe({
      description: fc.option(fc.string()),
      reflect_on_tool_use: fc.boolean(),
      tools: fc.array(tool, { maxLength: 2 }),
    });
    const agent = dressed(fc.tuple(fc.string(), client, settings).map((parts) => assistant(...parts)));
    const stop = dressed(fc.integer().map((max_messages) => condition("MaxMessageTermination", { max_messages })));
    const team = (member) =>
      dressed(
        fc
          .tuple(
            fc.array(member, { maxLength: 3 }),
            maybe({ termination_condition: stop }),
            fc.constantFrom("RoundRobinGroupChat", "SelectorGroupChat", "Swarm", "MagenticOneGroupChat"),
          )
          .map(([participants, fields, name]) =>
            component(`autogen_agentchat.teams.${name}`, "team", { participants, ...fields }),
          ),
      );
    return team(fc.oneof(agent, team(agent))).map((document) => JSON.parse(JSON.stringify(document)));
  }

  /** Export may add keys, and fill a null that Python refuses. */
  function expectKept(after, before) {
    if (Array.isArray(before)) expect(after).toHaveLength(before.length);
    else if (!isObject(before)) return before === null || expect(after).toBe(before);
    for (const key of Object.keys(before)) {
      expect(Object.keys(after)).toContain(key);
      expectKept(after[key], before[key]);
    }
  }

  test("import then export loses nothing", () => {
    fc.assert(
      fc.property(teams({}), (file) => void expectKept(JSON.parse(exportedText(open(file).components[0])), file)),
      { seed: 4, numRuns: 50 },
    );
  });

  test("export then import gives the document back, references to secrets included", () => {
    const secrets = {
      api_key: fc.constant("${MY_KEY}"),
      default_headers: maybe({ Authorization: fc.constant("Bearer ${MY_TOKEN}"), Accept: fc.constant("text/csv") }),
      api_keys: fc.constant(["${ONE}", "${TWO}"]),
    };
    // toEqual would take a key named `constructor` for a class.
    const canonical = (value) =>
      JSON.stringify(value, (_, item) =>
        isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
      );
    fc.assert(
      fc.property(teams(secrets), (generated) => {
        const [document] = open(generated).components;
        expect(canonical(open(exportedText(document)).components)).toBe(canonical([document]));
      }),
      { seed: 4, numRuns: 50 },
    );
  });
});

describe("keys", () => {
  const KEY = "hush-4711";
  const withTool = (config, provider = "acme.Tool") =>
    assistant("ann", model("http://a.test"), { tools: [component(provider, "tool", config)] });

  test.each([
    ["a model", assistant("ann", model("http://a.test", { api_key: KEY }))],
    ["a flat model", flatAgent("ann", { model_client: { ...flatModel, api_key: KEY } })],
    ["a 0.2 config list", oldAssistant("ann", { api_key: KEY })],
    ["a 0.2 linked model", oldAssistant("ann", {}, { models: [{ model: "gpt-4o", api_key: KEY }] })],
    ["an unknown provider", withTool({ accessToken: KEY })],
    ["a list", withTool({ servers: [{ api_key: KEY }], api_keys: [KEY] })],
    ["a list of variables", withTool({ env: [{ name: "SHOP_TOKEN", value: KEY }] })],
    ["headers", withTool({ extra_headers: { "X-Shop-Key": KEY } })],
    [
      "something that only looks like a component",
      withTool({ config: { llm: { provider: "openai", config: { api_key: KEY } } } }),
    ],
    [
      "a component under an unknown key",
      assistant("ann", model("http://a.test"), { spare: model("http://a.test", { api_key: KEY }) }),
    ],
    ["the envelope", { ...assistant("ann", model("http://a.test")), api_key: KEY }],
  ])("one in %s is found, and is in no export or note", (_, file) => {
    const { components, notes } = open(file);
    expect(literalCredentials(components[0]).map(({ value }) => value)).toContain(KEY);
    expect(JSON.stringify([exportComponent(components[0]), notes])).not.toContain(KEY);
  });

  test.each([
    [{ url: `redis://me:${KEY}@a.test/0` }, { url: "redis://me:REMOVED@a.test/0" }],
    [{ url: `https://a.test/mcp?page=2&apiKey=${KEY}` }, { url: "https://a.test/mcp?page=2&apiKey=REMOVED" }],
    [
      { args: ["--api-key", KEY, "-e", `SHOP_TOKEN=${KEY}`] },
      { args: ["--api-key", "REMOVED", "-e", "SHOP_TOKEN=REMOVED"] },
    ],
    [{ source_code: `key = "sk-${"a1".repeat(12)}"` }, { source_code: 'key = "REMOVED"' }],
  ])("one inside %j is replaced, with a warning", (config, scrubbed) => {
    const { component: exported, warnings } = exportComponent(withTool(config));
    expect(exported.config.tools[0].config).toEqual(scrubbed);
    expect(warnings.join()).toContain("replaced by REMOVED");
  });

  test("a skill's secrets do not reach the document", () => {
    const skills = [{ ...skill, secrets: [{ secret: "TIDE_KEY", value: KEY }] }];
    expect(JSON.stringify(open(linkedWorkflow(oldProxy(), oldAssistant("ann", {}, { skills }))))).not.toContain(KEY);
  });

  test("what only resembles a key is left alone", () => {
    const config = { max_token: "9", eos_token: "</s>", path: "/find?key={key}", headers: { Accept: "text/csv" } };
    expect(exportComponent(withTool(config)).component.config.tools[0].config).toEqual(config);
  });

  test("a reference moves aside, where Python will not send it", () => {
    const team = roundRobin([assistant("ann", model("http://a.test", { api_key: "${MY_KEY}" }))]);
    const client = exportComponent(team).component.config.participants[0].config.model_client;
    expect(client.config.api_key).toBeUndefined();
    expect(client.teamwright.secrets).toEqual([{ path: ["api_key"], value: "${MY_KEY}" }]);
  });
});

test("a null flag, and keys that Python demands inside lists, are filled in and taken back", () => {
  const results = { type: "FunctionExecutionResultMessage", content: [{ call_id: "1", content: "Done." }] };
  const reply = { finish_reason: "stop", content: "Hi.", usage: { prompt_tokens: 1, completion_tokens: 1 } };
  const agent = assistant("ann", scripted("Hello.", reply), {
    model_client_stream: null,
    model_context: context("Unbounded", { initial_messages: [results] }),
    memory: [component("autogen_core.memory.ListMemory", "memory", { memory_contents: [{ content: "Tea." }] })],
  });
  const exported = exportComponent(agent).component;
  expect(exported.config).toMatchObject({
    model_client_stream: false,
    model_client: { config: { chat_completions: ["Hello.", { cached: false }] } },
    model_context: { config: { initial_messages: [{ content: [{ name: "" }] }] } },
    memory: [{ config: { memory_contents: [{ mime_type: "text/plain" }] } }],
  });
  expect(importComponent(exported).component).toEqual(agent);
});

test("the nulls of a graph edge are filled in and taken back", () => {
  const team = flow({ ann: [{ target: "bob", activation_group: null, activation_condition: null }], bob: [] });
  const exported = exportComponent(team).component;
  expect(exported.config.graph.nodes.ann.edges).toEqual([
    { target: "bob", activation_group: "", activation_condition: "all" },
  ]);
  expect(importComponent(exported).component.config.graph).toEqual(team.config.graph);
});

test("a warning about a secret that was taken out names its part", () => {
  const tools = ["order", "refund"].map((name) => httpTool(9, { name, path: "/hook/${HOOK_KEY}" }));
  const { warnings } = exportComponent(assistant("ann", model("http://a.test", { api_key: "hush" }), { tools }));
  expect(warnings).toEqual([
    expect.stringContaining("The key in “api_key” of the model “test-model” is left out"),
    expect.stringContaining("The secret HOOK_KEY in “path” of the tool “order” was replaced"),
    expect.stringContaining("The secret HOOK_KEY in “path” of the tool “refund” was replaced"),
  ]);
});
