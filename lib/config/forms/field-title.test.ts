import { expect, test } from "vitest";
import { diagnose } from "../validate/diagnostics";

const AGENT = "autogen_agentchat.agents.AssistantAgent";
const MODEL = { provider: "autogen_ext.models.openai.OpenAIChatCompletionClient", config: { model: "gpt-4o" } };

const agent = (config, teamwright = {}) => ({
  provider: AGENT,
  config: { name: "ann", model_client: MODEL, ...config },
  teamwright,
});
const withServer = (server_params) =>
  agent({ workbench: [{ provider: "autogen_ext.tools.mcp.McpWorkbench", config: { server_params } }] });

test.each([
  ["“To” in item 2 of “Hands off to” must be text.", agent({ handoffs: ["user", { target: 5 }] })],
  ["Item 1 of “Hands off to” must be an object.", agent({ handoffs: [5] })],
  [
    "“X-Shop” in “Headers” in “Server” must be text.",
    withServer({ type: "SseServerParams", url: "http://127.0.0.1/sse", headers: { "X-Shop": 5 } }),
  ],
  ["“Token limit per run” in “Budget” must be a whole number", agent({}, { budget: { max_tokens: "a" } })],
])("a problem is named as the form labels it: %s", (message, document) => {
  expect(diagnose(document)[0].message).toContain(message);
});
