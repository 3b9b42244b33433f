import { expect, it } from "vitest";
import { component, model } from "@/testing/components";
import { completion, credentialsWith, refusal, startProvider, wireCall } from "@/testing/provider-server";
import { testConnection } from "./test-connection";

const test = (client) => testConnection(client, { credentials: credentialsWith() });
const capable = (body) => completion(body.tools ? { tool_calls: [wireCall("a", "get_time", "{}")] } : "OK");

function ollama(body, { url }) {
  if (url === "/api/chat") return { json: { message: { content: "OK" }, done: true } };
  if (url !== "/v1/chat/completions") return { status: 404, text: "404 page not found" };
  return body.model === "test-model"
    ? capable(body)
    : refusal(404, `model "${body.model}" not found, try pulling it first`);
}

it("passes a model that replies and calls a tool", async () => {
  const server = await startProvider(capable);
  expect(await test(model(server.url))).toEqual({
    status: "ready",
    message: "test-model replies and calls tools.",
    notices: [],
  });
});

it.each(["", "/", "/api", "/v1/v1", "/v1/chat/completions", "/v1/responses", "/v1/responses/"])(
  "offers the corrected URL for the path “%s”",
  async (path) => {
    const server = await startProvider(ollama);
    expect(await test(model(server.origin + path))).toMatchObject({ status: "failed", correctedUrl: server.url });
  },
);

it("offers the URL even when the model's name is wrong too, and then names the model", async () => {
  const server = await startProvider(ollama);
  expect((await test(model(server.origin, { model: "nope" }))).correctedUrl).toBe(server.url);
  const result = await test(model(server.url, { model: "nope" }));
  expect([result.correctedUrl, result.message]).toEqual([undefined, expect.stringContaining("try pulling it")]);
});

it("takes /v1 off the host of Ollama's own kind", async () => {
  const server = await startProvider(ollama);
  const result = await test(component("OllamaChatCompletionClient", "model", { model: "qwen3", host: server.url }));
  expect(result.correctedUrl).toBe(server.origin);
});

it("offers no URL that does not answer", async () => {
  const server = await startProvider(() => ({ status: 404, text: "Not Found" }));
  expect(await test(model(server.origin))).not.toHaveProperty("correctedUrl");
});

it.each([
  [
    refusal(400, '"auto" tool choice requires --enable-auto-tool-choice and --tool-call-parser to be set'),
    /restart vLLM/,
  ],
  [refusal(400, "registry.ollama.ai/library/gemma:2b does not support tools"), /choose a model that can call tools/],
  [completion("It is noon."), /answered in words/],
])("names the remedy when tools do not work (%#)", async (answer, remedy) => {
  const server = await startProvider((body) => (body.tools ? answer : completion("OK")));
  expect(await test(model(server.url))).toMatchObject({ status: "no_tools", message: expect.stringMatching(remedy) });
});

it("explains a wrong key, a server that is down and a bad config", async () => {
  const server = await startProvider(() => refusal(401, "No."));
  expect((await test(model(server.url, { api_key: "sk-wrong" }))).code).toBe("model_key");
  await server.close();
  expect((await test(model(server.url))).code).toBe("model_unreachable");
  expect(await test(model("no address"))).toMatchObject({
    code: "invalid_team",
    message: expect.stringContaining("Base URL"),
  });
});

it.each([
  [
    "OpenAIChatCompletionClient",
    { api_key: "sk-abc\u200bdef" },
    /API key has a hidden character \(U\+200B\).*paste it again/,
  ],
  ["OpenAIChatCompletionClient", { api_key: "sk-abc…" }, /API key has the character “…”.*paste it again/],
  ["OpenAIChatCompletionClient", { organization: "org\u200b" }, /header “OpenAI-Organization” has a hidden/],
  ["OpenAIChatCompletionClient", { default_headers: { "X Team": "a" } }, /name of the header “X Team”/],
  ["AzureOpenAIChatCompletionClient", { api_key: "abc\u00addef" }, /API key has a hidden character/],
  ["AzureOpenAIChatCompletionClient", { extra_headers: { "X-Team": "a…" } }, /header “X-Team” has the character/],
  ["autogen_ext.models.anthropic.AnthropicChatCompletionClient", { api_key: "abc\ndef" }, /API key has a hidden/],
  ["OllamaChatCompletionClient", { headers: { "X-Team": "a\u200b" } }, /header “X-Team” has a hidden character/],
])("does not blame the server for a character that cannot be sent (%#)", async (provider, fields, words) => {
  const { url, requests } = await startProvider(capable);
  const config = { model: "m", base_url: url, azure_endpoint: url, host: url, ...fields };
  const { message } = await test(component(provider, "model", config));
  expect(message).toMatch(words);
  expect(message).not.toContain("abc");
  expect(requests).toEqual([]);
});
