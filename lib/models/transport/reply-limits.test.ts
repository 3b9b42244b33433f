import { Readable } from "node:stream";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { component, model } from "@/testing/components";
import { askModel, delta, event, startProvider, streamOf } from "@/testing/provider-server";
import { startWebServer } from "@/testing/web-server";
import { Exchange } from "./exchange";

beforeEach(() => {
  vi.stubEnv("TEAMWRIGHT_MAX_REPLY_MB", "1").stubEnv("TEAMWRIGHT_MAX_REPLY_STREAM_MB", "6");
  return () => vi.unstubAllEnvs();
});

function* forEver(start, piece) {
  for (yield start; ; ) yield piece;
}

function endless(start, piece, { status = 200, type = "text/event-stream" } = {}) {
  return startWebServer((_, response) => {
    Readable.from(forEver(start, piece)).pipe(
      response.writeHead(status, { "content-type": type, "retry-after-ms": "0" }),
    );
  });
}

const WORDS = "and so on ".repeat(2000);
const named = (type, fields) => `event: ${type}\n${event({ type, ...fields })}`;
const claudeStart = (content_block) =>
  named("message_start", { message: {} }) + named("content_block_start", { index: 0, content_block });
const claudeDelta = (delta) => named("content_block_delta", { index: 0, delta });
const line = (message) => `${JSON.stringify({ message, done: false })}\n`;

const PROTOCOLS = {
  "Chat Completions": {
    client: (origin) => model(origin),
    text: ["", delta(WORDS)],
    reasoning: ["", delta({ reasoning_content: WORDS })],
    "tool arguments": ["", delta({ tool_calls: [{ index: 0, function: { name: "note", arguments: WORDS } }] })],
  },
  Responses: {
    client: (origin) => model(origin, { use_responses: "always" }),
    text: ["", named("response.output_text.delta", { delta: WORDS })],
    reasoning: ["", named("response.reasoning_text.delta", { delta: WORDS })],
    "tool arguments": ["", named("response.function_call_arguments.delta", { delta: WORDS })],
  },
  Anthropic: {
    client: (base_url) =>
      component("autogen_ext.models.anthropic.AnthropicChatCompletionClient", "model", {
        model: "claude-haiku-4-5",
        base_url,
      }),
    text: [claudeStart({ type: "text", text: "" }), claudeDelta({ type: "text_delta", text: WORDS })],
    reasoning: [claudeStart({ type: "thinking" }), claudeDelta({ type: "thinking_delta", thinking: WORDS })],
    "tool arguments": [
      claudeStart({ type: "tool_use" }),
      claudeDelta({ type: "input_json_delta", partial_json: WORDS }),
    ],
  },
  Ollama: {
    client: (host) =>
      component("autogen_ext.models.ollama.OllamaChatCompletionClient", "model", { model: "qwen3:8b", host }),
    text: ["", line({ content: WORDS })],
    reasoning: ["", line({ thinking: WORDS })],
    "tool arguments": ["", line({ tool_calls: [{ function: { name: "note", arguments: { text: WORDS } } }] })],
  },
};

describe.each(Object.entries(PROTOCOLS))("%s", (name, { client, ...streams }) => {
  const SIZE = /more than 1 MB, the limit that TEAMWRIGHT_MAX_REPLY_MB raises/;
  const keepAlive = `${name === "Ollama" ? "" : ":"}${" ".repeat(20_000)}\n\n`;

  test.each([
    ...Object.entries(streams).map(([what, answer]) => [what, answer, true, SIZE]),
    ["one line", ['data: {"text": "', WORDS], true, SIZE],
    ["a body that is not streamed", ['{"text": "', WORDS, { type: "application/json" }], false, SIZE],
    ["keep-alive lines", ["", keepAlive], true, /streamed more than 6 MB.*TEAMWRIGHT_MAX_REPLY_STREAM_MB/],
    ["a refusal", ["No. ", "<style <p \\\\".repeat(2000), { status: 400 }], true, /failed \(400 No/],
  ])("gives up %s without end, and does not ask again", async (_, answer, stream, words) => {
    const server = await endless(...answer);
    const { error } = await askModel(client(server.origin), { stream });
    expect(error).toMatchObject({ code: "model_failed", message: expect.stringMatching(words) });
    expect(server.requests).toHaveLength(1);
  });
});

test("tool calls without end are given up", async () => {
  const server = await endless("", delta({ tool_calls: [{ function: { name: "note", arguments: "{}" } }] }));
  expect((await askModel(model(server.origin), { stream: true })).error.message).toMatch(/more than 1000 tool calls/);
});

test("a reply that keeps coming slowly is given up after two hours", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const exchange = new Exchange(new AbortController().signal, 1_000_000);
  vi.advanceTimersByTime(120 * 60_000);
  expect(exchange.fault).toMatchObject({ kind: "overlong", message: expect.stringContaining("MAX_REPLY_MINUTES") });
});

test("the streamed text of a reply that follows reasoning is the text that is kept", async () => {
  const server = await startProvider(() => streamOf("\n", "<think>Hm</think>\n", "It is ", "\n", "2.", "\n\n"));
  const { result, chunks } = await askModel(model(server.url), { stream: true });
  expect([chunks.join(""), result.content]).toEqual(["It is \n2.", "It is \n2."]);
});
