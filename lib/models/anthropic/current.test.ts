import { describe, expect, it } from "vitest";
import { assistant, calculator, component } from "@/testing/components";
import { askModel, said, startProvider } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";
import { currentClaude } from "@/testing/vendors/anthropic";

const claude = (server, fields) =>
  component("autogen_ext.models.anthropic.AnthropicChatCompletionClient", "model", {
    model: "claude-sonnet-5-5",
    base_url: server.origin,
    ...fields,
  });
const solve = ({ tools, results }) =>
  tools.length && !results.length
    ? { reasoning: "Add.", calls: [[tools[0], { expression: "1+1" }]] }
    : { reasoning: "Done.", text: "It is two." };
const solver = (client, fields) =>
  assistant("solver", client, { tools: [calculator()], reflect_on_tool_use: true, ...fields });
const thinkingIn = ({ messages }) =>
  messages.flatMap(({ content }) => content).filter(({ type }) => type === "thinking");

describe.each([false, true])("with streaming %s", (stream) => {
  it("thinks, caches and leaves room by default, and counts all of that", async () => {
    const server = await startProvider(currentClaude(solve));
    const { result, notices } = await askModel(claude(server, { effort: "xhigh", temperature: 1 }), { stream });
    expect(notices).toEqual([]);
    expect(server.bodies()).toMatchObject([{ max_tokens: 32_000, output_config: { effort: "xhigh" } }]);
    expect(result).toMatchObject({
      content: "It is two.",
      thought: "Done.",
      usage: { prompt_tokens: 10_000, completion_tokens: 600 },
      token_details: { cache_read_tokens: 9000, cache_write_tokens: 900, reasoning_tokens: 500 },
    });
  });

  it("goes on after an edit of the instructions without a refusal", async () => {
    const server = await startProvider(currentClaude(solve));
    const agent = (system_message) => solver(claude(server), { system_message, model_client_stream: stream });
    const { state } = await runTeam(agent("Be brief."), { task: "1+1?" });
    const { messages, notices } = await runTeam(agent("Be thorough."), { task: "Again?", state });
    expect([lines(messages).at(-1), notices, server.requests.length]).toEqual(["solver: It is two.", [], 4]);
    expect(thinkingIn(server.bodies()[3])).toHaveLength(3);
  });

  it("discards a reply that missed its schema, and runs none of its calls", async () => {
    const server = await startProvider(
      currentClaude(() => ({ calls: [["pay", { sum: "all" }]], stop_reason: "schema_enforcement_failed" })),
    );
    const { error, meter } = await askModel(claude(server, { max_retries: 1 }), { stream });
    expect([error.message, server.requests.length]).toEqual([expect.stringContaining("was discarded"), 2]);
    expect(meter.read()).toMatchObject({ usage: { prompt_tokens: 20_000, completion_tokens: 1200 } });
  });

  it("counts the tokens of a discarded reply with the one that follows it", async () => {
    const reasons = ["schema_enforcement_failed", "end_turn"];
    const server = await startProvider(currentClaude(() => ({ text: "Two.", stop_reason: reasons.shift() })));
    expect((await askModel(claude(server), { stream })).result).toMatchObject({
      usage: { prompt_tokens: 20_000, completion_tokens: 1200 },
      token_details: { cache_read_tokens: 18_000, cache_write_tokens: 1800, reasoning_tokens: 1000 },
    });
  });
});

it("leaves stale blocks out itself where the beta does not get through", async () => {
  const server = await startProvider(currentClaude(solve, { betas: false }));
  const agent = (system_message) => solver(claude(server), { system_message });
  const { state } = await runTeam(agent("Be brief."), { task: "1+1?" });
  const { messages, notices } = await runTeam(agent("Be thorough."), { task: "Again?", state });
  expect(lines(messages).at(-1)).toBe("solver: It is two.");
  expect(notices).toEqual([expect.stringContaining("block_binding"), expect.stringContaining("earlier reasoning")]);
  expect(thinkingIn(server.bodies().at(-1))).toHaveLength(1);
});

it.each([
  [{ thinking: { type: "enabled", budget_tokens: 2048 } }, /no thinking budget/, { thinking: { type: "adaptive" } }],
  [{ thinking: { type: "disabled" } }, /refuses thinking,/, {}],
  [{ temperature: 0.2, stop_sequences: ["x"] }, /refuses temperature/, { stop_sequences: ["x"] }],
  [{ effort: "ultra" }, /refuses output_config.effort/, {}],
  [{ extra_body: { speed: "fast" } }, /refuses speed/, {}],
])("adapts settings that were written for another model (%#)", async (fields, notice, kept) => {
  const server = await startProvider(currentClaude(solve));
  const { result, notices } = await askModel(claude(server, fields));
  expect([result.content, notices]).toEqual(["It is two.", [expect.stringMatching(notice)]]);
  expect(server.bodies()[1]).toMatchObject({ ...kept, cache_control: { type: "ephemeral" } });
});

it("sends an older model what AutoGen sends, and no cache_control once caching is off", async () => {
  const server = await startProvider(currentClaude(solve));
  await askModel(claude(server, { model: "claude-haiku-4-5", prompt_caching: false }));
  const { messages, ...rest } = server.bodies()[0];
  expect(rest).toEqual({ model: "claude-haiku-4-5", max_tokens: 4096, temperature: 1 });
});

it("asks in words for a format with a dictionary, which the API would empty, and says so", async () => {
  const server = await startProvider(currentClaude(() => ({ text: '{"scores":{"a":1}}' })));
  const schema = { type: "object", properties: { scores: { type: "object", additionalProperties: true } } };
  const { notices } = await askModel(claude(server), { responseFormat: { type: "json_schema", name: "S", schema } });
  const [{ output_config, system }] = server.bodies();
  expect([output_config, notices]).toEqual([undefined, [expect.stringContaining("dictionary")]]);
  expect(system).toContain(JSON.stringify(schema));
});

it("marks a failed tool result, and keeps a 64-bit id out and back", async () => {
  const written = '{"id": 7301958264410937351}';
  const server = await startProvider(() => ({
    text: `{"content":[{"type":"tool_use","id":"b","name":"f","input":${written}}],"stop_reason":"tool_use"}`,
  }));
  const messages = [
    said("user", "Hi"),
    { type: "AssistantMessage", source: "a", thought: null, content: [{ id: "a", name: "f", arguments: written }] },
    { type: "FunctionExecutionResultMessage", content: [{ call_id: "a", name: "f", content: "No.", is_error: true }] },
  ];
  const { result } = await askModel(claude(server), { messages });
  expect(result.content[0].arguments).toBe(written);
  expect(server.requests[0].text).toContain('"input":{"id":7301958264410937351}');
  expect(server.bodies()[0].messages[2].content).toMatchObject([{ content: "No.", is_error: true }]);
});

it("shows a tool whose arguments are a dictionary as such", async () => {
  const server = await startProvider(currentClaude(solve));
  const parameters = { type: "object", properties: {}, additionalProperties: { type: "string" } };
  await askModel(claude(server), { tools: [{ name: "tag", description: "", parameters }] });
  expect(server.bodies()[0].tools[0].input_schema).toEqual(parameters);
});
