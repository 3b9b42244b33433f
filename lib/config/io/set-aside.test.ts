import { expect, it } from "vitest";
import { component } from "@/testing/components";
import { exportComponent, undoExport } from "./export";

it.each([
  ["autogen_ext.models.openai.OpenAIChatCompletionClient", "reasoning_effort", "xhigh", "high"],
  [
    "autogen_ext.models.anthropic.AnthropicChatCompletionClient",
    "thinking",
    { type: "adaptive" },
    { type: "disabled" },
  ],
])("exports a %s that Python loads, and gets its %s back", (provider, field, newer, older) => {
  const client = (value) => component(provider, "model", { model: "next", [field]: value });
  const { component: exported, warnings } = exportComponent(client(newer));
  expect([exported.config[field], warnings]).toEqual([undefined, [expect.stringContaining(field)]]);
  expect(undoExport(exported)).toEqual(client(newer));
  expect(undoExport({ ...exported, config: { ...exported.config, [field]: older } })).toEqual(client(older));
  expect(exportComponent(client(older)).component.config[field]).toEqual(older);
});
