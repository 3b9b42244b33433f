import { expect, test } from "vitest";
import { assistant, calculator, component, model, person, roundRobin, scripted } from "@/testing/components";
import { flow } from "@/testing/teams";
import { applyFix, diagnose } from "./diagnostics";

const fixed = (team) => diagnose(team).reduce((result, { fix }) => applyFix(result, fix), team);
const teamWith = (provider) => roundRobin([{ ...assistant("ann", scripted()), provider }]);

test.each([
  "autogen_agentchat.agents.AsistantAgent",
  "autogen_agentchat.AssistantAgent",
  "assistant_agent",
  "autogen_agentchat.agents.Assistant",
])("%s gets a suggestion, and a fix that settles it", (provider) => {
  expect(diagnose(teamWith(provider))[0].message).toContain("Did you mean “autogen_agentchat.agents.AssistantAgent”?");
  expect(diagnose(fixed(teamWith(provider)))).toEqual([]);
});

test.each(["acme.Astrologer", "autogen_agentchat.conditions.MaxMesageTermination"])(
  "%s as an agent gets none",
  (provider) => {
    const [diagnostic] = diagnose(teamWith(provider));
    expect(diagnostic.message).toContain("kept and exported");
    expect(diagnostic.fix).toBeUndefined();
  },
);

test("a name with spaces gets a fix", () => {
  const team = roundRobin([assistant("travel agent", scripted())]);
  const path = ["config", "participants", 0, "config", "name"];
  expect(diagnose(team)).toMatchObject([{ fix: { label: "Rename to travel_agent", path, value: "travel_agent" } }]);
  expect(diagnose(fixed(team))).toEqual([]);
});

test("a model is a valid root only when asked for", () => {
  expect(diagnose(scripted())[0].message).toContain("put a team or an agent here");
  expect(diagnose(scripted(), ["model"])).toEqual([]);
});

test("parts inside an unknown provider are checked too", () => {
  const found = diagnose(component("acme.Crew", "team", { members: [assistant("ann", undefined)] }));
  expect(found.map(({ path }) => path.at(-1))).toEqual(["provider", "model_client"]);
});

test("the fix for a name also updates the graph that names the agent", () => {
  const team = flow({ "travel agent": ["flight desk"], "flight desk": [] });
  expect(diagnose(team)).toHaveLength(2);
  expect(diagnose(fixed(team))).toEqual([]);
});

test("inside an unknown provider, a suggestion is of the type that the envelope claims", () => {
  const members = [component("acme.OpenAIChatCompletionClient", "agent")];
  expect(diagnose(component("acme.Crew", "team", { members })).map(({ fix }) => fix)).toEqual([undefined, undefined]);
});

test.each(["soon", 0, -5])("a person's timeout of %s is an error", (timeout_seconds) => {
  expect(diagnose({ ...person(), teamwright: { timeout_seconds } })).toMatchObject([
    { severity: "error", path: ["teamwright", "timeout_seconds"], message: expect.stringContaining("above 0") },
  ]);
});

test("an empty result format gets a warning only where it would be the reply", () => {
  const agent = (fields) => assistant("ann", scripted(), { tool_call_summary_format: "", ...fields });
  expect(diagnose(agent({ tools: [calculator()] }))).toMatchObject([
    { severity: "warning", path: ["config", "tool_call_summary_format"] },
  ]);
  expect(diagnose(agent({ tools: [calculator()], reflect_on_tool_use: true }))).toEqual([]);
  expect(diagnose(agent({}))).toEqual([]);
});

test("values that Python takes are no errors", () => {
  const client = model("http://127.0.0.1:9/v1", { timeout: 0, max_tokens: -1, model_info: { vision: "false" } });
  expect(diagnose(assistant("ann", client, { reflect_on_tool_use: 0, model_client_stream: "yes" }))).toEqual([]);
});

const diagnoseModel = (fields) => diagnose(model("http://127.0.0.1:9/v1", fields), ["model"]);

test.each(["{summary: 'auto'}", '{"summary": "auto"', "['a', 'b']", "[a, b]", "False"])(
  "the mistyped JSON %s in extra_body gets a warning",
  (reasoning) => {
    expect(diagnoseModel({ extra_body: { reasoning } })).toMatchObject([
      { severity: "warning", path: ["config", "extra_body", "reasoning"] },
    ]);
  },
);

test.each(["auto", "[INST]", "{{ messages }}", "{name}", '{"type": "object"}'])("the text %s gets none", (text) => {
  expect(diagnoseModel({ extra_body: { text } })).toEqual([]);
});
