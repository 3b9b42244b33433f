import { expect, it } from "vitest";
import { assistant, calculator, component } from "@/testing/components";
import { askModel, said, startProvider } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";

const claude = (base_url, fields) =>
  component("autogen_ext.models.anthropic.AnthropicChatCompletionClient", "model", {
    model: "claude-haiku-4-5",
    base_url,
    ...fields,
  });

const event = (type, fields) => `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;
const START = event("message_start", { message: { content: [], usage: { input_tokens: 5, output_tokens: 1 } } });
const block = (index, content_block, ...deltas) => [
  event("content_block_start", { index, content_block }),
  ...deltas.map((delta) => event("content_block_delta", { index, delta })),
  event("content_block_stop", { index }),
];
const text = (index, words) => block(index, { type: "text", text: "" }, { type: "text_delta", text: words });
const stream = (stop_reason, ...blocks) => ({
  pieces: [
    START,
    event("ping"),
    ...blocks.flat(),
    event("message_delta", { delta: { stop_reason }, usage: { output_tokens: 9 } }),
    event("message_stop"),
  ],
});
const whole = (words) => ({
  json: {
    content: [{ type: "text", text: words }],
    stop_reason: "end_turn",
    usage: { input_tokens: 5, output_tokens: 9 },
  },
});
const invalid = (message) => ({
  status: 400,
  json: { type: "error", error: { type: "invalid_request_error", message } },
});

it("streams thinking and a tool call, and sends the signed blocks back in their order", async () => {
  const server = await startProvider((body, { count }) => {
    if (count > 1) return stream("end_turn", text(0, "Two."));
    return stream(
      "tool_use",
      block(
        0,
        { type: "thinking", thinking: "" },
        { type: "thinking_delta", thinking: "Add." },
        { type: "signature_delta", signature: "c2ln+/==" },
      ),
      block(1, { type: "redacted_thinking", data: "opaque" }),
      text(2, "Adding."),
      block(
        3,
        { type: "tool_use", id: "toolu_1", name: body.tools[0].name, input: {} },
        ...["", '{"expression"', ':"1+1"}'].map((partial_json) => ({ type: "input_json_delta", partial_json })),
      ),
    );
  });
  const thinking = { type: "enabled", budget_tokens: 1024 };
  const fields = {
    tools: [calculator()],
    reflect_on_tool_use: true,
    model_client_stream: true,
    system_message: "Solve.",
  };
  const { messages } = await runTeam(assistant("solver", claude(server.origin, { thinking }), fields), {
    task: "1+1?",
  });

  expect(lines(messages).at(-1)).toBe("solver: Two.");
  expect(messages[1]).toMatchObject({ type: "ThoughtEvent", content: "Add." });
  expect(messages[2]).toMatchObject({ type: "ThoughtEvent", content: "Adding." });
  expect(messages[3]).toMatchObject({
    content: [{ arguments: '{"expression": "1+1"}' }],
    models_usage: { prompt_tokens: 5, completion_tokens: 9 },
  });
  const [first, second] = server.bodies();
  expect(first).toMatchObject({
    system: "Solve.",
    max_tokens: 32_000,
    temperature: 1,
    thinking,
    tool_choice: { type: "auto" },
  });
  expect(second).toMatchObject({ tools: first.tools, tool_choice: { type: "none" } });
  expect(second.messages.slice(1).map(({ content }) => content)).toEqual([
    [
      { type: "thinking", thinking: "Add.", signature: "c2ln+/==" },
      { type: "redacted_thinking", data: "opaque" },
      { type: "text", text: "Adding." },
      { type: "tool_use", id: "toolu_1", name: first.tools[0].name, input: { expression: "1+1" } },
    ],
    [{ type: "tool_result", tool_use_id: "toolu_1", content: "2" }],
  ]);
});

it("leaves arguments that were cut short as they came", async () => {
  const call = block(
    0,
    { type: "tool_use", id: "a", name: "pay", input: {} },
    { type: "input_json_delta", partial_json: '{"sum": 1' },
  );
  const server = await startProvider(() => stream("max_tokens", call));
  const { result } = await askModel(claude(server.origin), { stream: true });
  expect(result.content[0].arguments).toBe('{"sum": 1');
});

it("sends the default key only with consent", async () => {
  const server = await startProvider(() => whole("Hi."));
  const environment = { ANTHROPIC_API_KEY: "ant-key" };
  await askModel(claude(server.origin), { environment });
  await askModel(claude(server.origin), { environment, consent: [] });
  expect(server.requests.map(({ url, headers }) => [url, headers.authorization, headers["x-api-key"]])).toEqual([
    ["/v1/messages", "Bearer ant-key", "ant-key"],
    ["/v1/messages", undefined, undefined],
  ]);
});

it("sends an image with its own media type, no blank text, and a schema within the API's limits", async () => {
  const server = await startProvider(() => whole('{"n":1}'));
  const jpeg = Buffer.from([0xff, 0xd8, 0xff, 0xe0]).toString("base64");
  const schema = { type: "object", properties: { n: { type: "integer", minimum: 1 } }, required: ["n"] };
  await askModel(claude(server.origin), {
    messages: [said("user", [" ", { data: jpeg }])],
    responseFormat: { type: "json_schema", name: "N", schema },
  });
  const [{ messages, output_config }] = server.bodies();
  expect(messages[0].content).toMatchObject([
    { text: "(empty)" },
    { source: { media_type: "image/jpeg", data: jpeg } },
  ]);
  expect(output_config.format.schema.properties.n).toEqual({ type: "integer", description: "{minimum: 1}" });
});

it("adapts to a model that refuses temperature beside top_p, and a closing assistant message", async () => {
  const server = await startProvider((body) => {
    if ("temperature" in body) return invalid("`temperature` and `top_p` cannot both be specified for this model.");
    if (body.messages.at(-1).role === "user") return whole("More.");
    return invalid(
      "This model does not support assistant message prefill. The conversation must end with a user message.",
    );
  });
  const messages = [said("user", "Hi"), { type: "AssistantMessage", source: "a", content: "Hello.", thought: null }];
  const { result, notices } = await askModel(claude(server.origin, { top_p: 0.5 }), { messages });
  expect([result.content, notices.length, server.bodies()[2].top_p]).toEqual(["More.", 2, 0.5]);
});

it.each([
  [
    "is overloaded",
    {
      pieces: [START, ...text(0, "Hi"), event("error", { error: { type: "overloaded_error", message: "Overloaded" } })],
    },
  ],
  ["ends early", { pieces: [START, ...text(0, "Hi")] }],
])("tries again when a stream %s", async (_, broken) => {
  const server = await startProvider((_body, { count }) =>
    count === 1 ? broken : stream("end_turn", text(0, "Hi there.")),
  );
  const { chunks, notices } = await askModel(claude(server.origin), { stream: true });
  expect([chunks, notices.length]).toEqual([["Hi", " there."], 1]);
});
