import { expect, test } from "vitest";
import { helpAt, suggestionsAt } from "./suggestions";

const agent = (config) => `{"provider": "autogen_agentchat.agents.AssistantAgent", "config": {${config}}}`;
const inTools = (provider, config) => agent(`"tools": [{"provider": "${provider}", "config": {${config}}}]`);
const server = (params) => inTools("autogen_ext.tools.mcp.McpWorkbench", `"server_params": {${params}}`);

/** `|` is where the user types. */
function offered(marked) {
  const at = marked.indexOf("|");
  return suggestionsAt(marked.replace("|", ""), at, at).map(({ label }) => label);
}

test.each([
  ["a kind's fields", agent('"name": "ann", |'), "system_message", "name"],
  [
    "them before the provider",
    '{"config": {| "name": "a"}, "provider": "teamwright.tools.Clock"}',
    "description",
    "name",
  ],
  ["the envelope", '{"provider": "x", |}', "config", "provider"],
  [
    "the providers that a slot takes",
    agent('"model_client": {"provider": |}'),
    "autogen_ext.models.openai.OpenAIChatCompletionClient",
    "teamwright.tools.Clock",
  ],
  ["whole components", agent('"tools": [|]'), "Calculator", "AssistantAgent"],
  ["an enum's values", inTools("autogen_ext.tools.http.HttpTool", '"method": |'), "PATCH", "https"],
  ["a flag's values", agent('"reflect_on_tool_use": |'), "true", "name"],
  ["the fields of a list's item", agent('"handoffs": [{|}]'), "target", "tools"],
  ["the fields of a union's option", server('"type": "SseServerParams", |'), "url", "command"],
  ["a union's tags", server('"type": |'), "SseServerParams", "url"],
  ["fields in a text that ends too soon", agent("|").slice(0, -2), "name", "provider"],
])("it offers %s", (_, marked, wanted, unwanted) => {
  expect(offered(marked)).toContain(wanted);
  expect(offered(marked)).not.toContain(unwanted);
});

test("an unknown provider has no fields to offer", () => {
  expect(offered('{"provider": "x", "config": {|}}')).toEqual([]);
});

test("a key has its field's help", () => {
  const text = agent('"max_tool_iterations": 2');
  expect(helpAt(text, text.indexOf("iterations"))).toMatch(/^Tool rounds per turn: How many/);
});

test.each([
  ["model_client", agent('"model_client": {}'), "Model: Holds a model. Required."],
  ["method", inTools("autogen_ext.tools.http.HttpTool", '"method": "GET"'), /One of "GET", .* Default: "POST"\.$/],
])("the help of %s says what it takes", (key, text, help) => {
  expect(helpAt(text, text.indexOf(key) + 1)).toMatch(help);
});
