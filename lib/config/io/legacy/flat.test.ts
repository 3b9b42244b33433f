import { expect, test } from "vitest";
import { flatAgent, flatModel, flatTeam } from "@/testing/legacy-files";
import { diagnose } from "../../validate/diagnostics";
import { importComponent } from "../import";

test("a flat team becomes components, and says what changed", () => {
  const { component, notes } = importComponent(flatTeam());
  const [reader, skipper] = component.config.participants;

  expect(component).toMatchObject({ provider: "autogen_agentchat.teams.RoundRobinGroupChat", label: "harbour" });
  expect(reader.config).toMatchObject({
    name: "tide_reader",
    model_client: { provider: "autogen_ext.models.openai.OpenAIChatCompletionClient", config: { model: "gpt-4o" } },
    tools: [
      {
        provider: "autogen_core.tools.FunctionTool",
        config: { name: "tide", source_code: expect.stringMatching(/^async def tide/) },
      },
    ],
  });
  expect(skipper.config).toEqual({ name: "skipper" });
  expect(component.config.termination_condition).toMatchObject({
    provider: "autogen_agentchat.base.OrTerminationCondition",
    config: { conditions: [{ config: { max_messages: 4 } }, { config: { text: "DONE" } }] },
  });
  expect(notes.join("\n")).toMatch(/team_type.*converted[\s\S]*renamed tide_reader[\s\S]*no instructions/);
});

test.each(["RoundRobinGroupChat", "SelectorGroupChat", "MagenticOneGroupChat"])("a flat %s can run", (team_type) => {
  const participants = [flatAgent("ann"), { name: "bob", model_client: { model: "gpt-4o" } }];
  const { component } = importComponent(flatTeam({ team_type, participants, model_client: flatModel }));

  expect(component.provider).toBe(`autogen_agentchat.teams.${team_type}`);
  expect(diagnose(component)).toEqual([]);
});

test("an unknown class and unknown keys are kept", () => {
  const { component } = importComponent(flatAgent("ann", { agent_type: "Oracle", colour: "red" }));
  expect(component).toMatchObject({ provider: "autogen_agentchat.agents.Oracle", config: { colour: "red" } });
});
