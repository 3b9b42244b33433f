import { expect, test } from "vitest";
import { assistant, component, roundRobin, scripted } from "@/testing/components";
import { diagnose } from "./diagnostics";
import { setAt } from "./json";

const fixed = (team) => diagnose(team).reduce((result, { fix }) => setAt(result, fix.path, fix.value), team);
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
