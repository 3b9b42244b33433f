import { describe, expect, test } from "vitest";
import { notes } from "@/testing/agents";
import { assistant, calculator, component, condition, model, roundRobin, scripted } from "@/testing/components";
import { bytesOf } from "@/testing/files";
import { flatAgent, flatTeam, skill } from "@/testing/legacy-files";
import { flow } from "@/testing/teams";
import { diagnose } from "../validate/diagnostics";
import { importComponent, importFile } from "./import";

const ann = assistant("ann", scripted("Hello."));
const team = (label) => ({ ...roundRobin([ann]), label });
const open = (content, name = "team.json") => importFile(bytesOf(content), name);

test.each([team("one"), ann, component("acme.Crew", "team", { size: 3 })])(
  "a bare component is kept as it is",
  (file) => {
    expect(open(file)).toEqual({ components: [file], notes: [] });
  },
);

test.each([
  { component: team("one"), user_id: "someone" },
  { status: true, data: [{ id: 1, component: team("one") }] },
  { model: "gpt-4o", api_key: "hush", component: team("one") },
  { id: 1, component: JSON.stringify(team("one")) },
])("a wrapper is taken off, with a note", (file) => {
  expect(importComponent(file)).toEqual({ component: team("one"), notes: [expect.stringContaining("component”")] });
});

describe("galleries", () => {
  test("each team is given, and the loose parts are counted", () => {
    const components = { agents: [ann], tools: [calculator()], teams: [team("one"), team("two")] };
    const notes = [expect.stringContaining("2 separate parts")];
    expect(open({ metadata: {}, components })).toEqual({ components: components.teams, notes });
  });

  test("the older layout gives its teams, or else its agents", () => {
    const gallery = (teams) => ({ metadata: {}, items: { teams, components: { agents: [flatAgent("ann")] } } });
    expect(open(gallery([flatTeam()])).components).toMatchObject([{ label: "harbour" }]);
    expect(open(gallery([])).components).toMatchObject([{ config: { name: "ann" } }]);
  });

  test("importComponent takes only one team", () => {
    expect(() => importComponent([team("one"), team("two")])).toThrow("holds 2 teams; send one at a time");
  });
});

describe("files of models", () => {
  test("each distinct model gets a team that can run", () => {
    const text = `a: &a ${JSON.stringify(model("http://a.test"))}\nb: *a\nc: ${JSON.stringify(model("http://c.test"))}`;
    const { components, notes } = open(text, "models.yaml");

    const clients = components.map((made) => made.config.participants[0].config.model_client);
    expect(clients).toEqual([model("http://a.test"), model("http://c.test")]);
    expect(components.flatMap((made) => diagnose(made))).toEqual([]);
    expect(notes.join()).toContain("a team of one assistant was made");
  });

  test("an OAI_CONFIG_LIST is one", () => {
    const { components } = open(
      [
        { model: "gpt-4o", api_key: "k" },
        { model: "o3", api_key: "k" },
      ],
      "OAI_CONFIG_LIST",
    );
    expect(components.map(({ label }) => label)).toEqual(["gpt-4o assistant", "o3 assistant"]);
  });
});

describe("older envelopes", () => {
  test.each([{ component_version: 1 }, { version: "1.0.0" }])("%j becomes the current version", (fields) => {
    expect(importComponent({ ...ann, ...fields })).toEqual({
      component: { ...ann, version: 2, component_version: 2 },
      notes: [expect.stringContaining("updated to version 2")],
    });
  });

  test("one workbench is put in a list", () => {
    const workbench = component("autogen_core.tools.StaticWorkbench", "workbench");
    expect(importComponent(assistant("ann", scripted(), { workbench })).component.config.workbench).toEqual([
      workbench,
    ]);
  });

  test("a part with no config gets an empty one", () => {
    const { component } = importComponent(
      assistant("ann", scripted(), { tools: [{ provider: calculator().provider }] }),
    );
    expect(component.config.tools[0].config).toEqual({});
  });
});

test.each([
  [{ type: "TeamState", agent_states: {} }, /saved state.*--state/],
  [{ messages: [], stop_reason: null }, /record of a conversation/],
  [condition("MaxMessageTermination", { max_messages: 1 }), /a stop condition.*config of a team/],
  [skill, /a tool.*config of an agent/],
  [{ metadata: {}, components: { teams: [] } }, /gallery with no team/],
  [{ provider: "acme.Crew" }, /no "config"/],
  [{ name: "some-package" }, /no AutoGen component/],
  [null, /no AutoGen component/],
])("%j is refused with its cause and remedy", (file, message) => {
  expect(() => open(file)).toThrow(
    expect.objectContaining({ code: "invalid_file", message: expect.stringMatching(message) }),
  );
});

test("a parsed value that is too deep, or circular, is refused", () => {
  const deep = JSON.parse(`${"[".repeat(50_000)}${"]".repeat(50_000)}`);
  const circular = team("one");
  circular.self = circular;
  for (const value of [{ ...ann, deep }, circular]) expect(() => importComponent(value)).toThrow("100 levels");
});

const LOCAL = "http://127.0.0.1:9/v1";
const graphWith = (node) => ({
  ...flow({ ann: [] }),
  config: { participants: [ann], graph: { nodes: { ann: node } } },
});

test.each([
  ["a number left blank", assistant("ann", model(LOCAL, { temperature: "" })), assistant("ann", model(LOCAL))],
  ["an empty slot", roundRobin([ann], { termination_condition: {} }), roundRobin([ann], {})],
  [
    "one object for a list",
    assistant("ann", model(LOCAL), { memory: notes("Tea.") }),
    assistant("ann", model(LOCAL), { memory: [notes("Tea.")] }),
  ],
  ["a wrong component_type", roundRobin([{ ...ann, component_type: "assistant" }]), roundRobin([ann])],
  ["a graph node without a name", graphWith({}), graphWith({ name: "ann" })],
])("%s, which Python refuses, is mended with a note", (_, written, mended) => {
  expect(importComponent(written)).toEqual({ component: mended, notes: [expect.any(String)] });
});
