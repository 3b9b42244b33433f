import { expect, it } from "vitest";
import { ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { component } from "@/testing/components";
import { askModel, said, startProvider } from "@/testing/provider-server";

const ollama = (host, fields) =>
  component("OllamaChatCompletionClient", "model", { model: "qwen3:8b", host, ...fields });
const line = (message, fields) => `${JSON.stringify({ message, done: false, ...fields })}\n`;
const END = line({ content: "" }, { done: true, done_reason: "stop", prompt_eval_count: 4, eval_count: 2 });

it.each([
  ["", "http://127.0.0.1:11434"],
  [":9", "http://127.0.0.1:9"],
  ["0.0.0.0", "http://127.0.0.1:11434"],
  ["[::1]", "http://[::1]:11434"],
  ["example.test:80/llm/", "http://example.test/llm"],
  ["https://example.test", "https://example.test"],
  ["ftp://example.test", undefined],
])("reads the host “%s”", (host, address) => {
  expect(ollamaAddress(host)).toBe(address);
});

it("sends options, images, tools and a format to OLLAMA_HOST", async () => {
  const server = await startProvider(() => ({ text: END }));
  const size = { anyOf: [{ type: "string", enum: ["s", "l"] }, { type: "null" }], title: "Size" };
  await askModel(ollama(undefined, { options: { num_ctx: 9000 } }), {
    environment: { OLLAMA_HOST: server.origin.replace("http://", "") },
    messages: [said("user", ["Look.", { data: "AAAA" }])],
    tools: [
      { name: "order", description: "Orders.", parameters: { type: "object", properties: { size }, required: [] } },
    ],
    responseFormat: { type: "json_object" },
  });
  const parameters = { type: "object", required: [], properties: { size: { type: "string", enum: ["s", "l"] } } };
  expect(server.requests[0].url).toBe("/api/chat");
  expect(server.requests[0].body).toEqual({
    model: "qwen3:8b",
    stream: false,
    options: { num_ctx: 9000 },
    format: "json",
    messages: [{ role: "user", content: "Look.", images: ["AAAA"] }],
    tools: [{ type: "function", function: { name: "order", description: "Orders.", parameters } }],
  });
});

it("streams the answer apart from the thinking, across split lines", async () => {
  const bytes = Buffer.from(line({ thinking: "Hm." }) + line({ content: "Grü" }) + line({ content: "ße" }) + END);
  const server = await startProvider(() => ({ pieces: [...bytes].map((byte) => Buffer.of(byte)) }));
  const { result, chunks } = await askModel(ollama(server.origin), { stream: true });
  expect(result).toMatchObject({ content: "Grüße", thought: "Hm.", usage: { prompt_tokens: 4, completion_tokens: 2 } });
  expect(chunks).toEqual(["Grü", "ße"]);
});

it("gives each call its own id", async () => {
  const tool_calls = [{ function: { name: "f", arguments: { a: [1, "é,\n"], b: {} } } }, { function: { name: "f" } }];
  const server = await startProvider(() => ({ pieces: [line({ tool_calls }), END] }));
  const [first, second] = (await askModel(ollama(server.origin), { stream: true })).result.content;
  expect([first.arguments, second.arguments]).toEqual(['{"a": [1, "\\u00e9,\\n"], "b": {}}', "{}"]);
  expect(first.id).not.toBe(second.id);
});

it.each([
  [{ status: 404, json: { error: "model 'qwen3:8b' not found" } }, "ollama pull qwen3:8b"],
  [{ pieces: [line({ content: "A" }), '{"error":"runner has stopped"}\n'] }, "(runner has stopped)"],
])("explains a failure (%#)", async (answer, words) => {
  const server = await startProvider(() => answer);
  expect((await askModel(ollama(server.origin), { stream: true })).error.message).toContain(words);
});

it("sends options that are written as text as numbers, and takes a timeout of 0 for none", async () => {
  const server = await startProvider(() => ({ text: END }));
  await askModel(ollama(server.origin, { options: { num_ctx: "2048", top_p: "0.9", stop: "1" }, timeout: 0 }));
  expect(server.requests.map(({ body }) => body.options)).toEqual([{ num_ctx: 2048, top_p: 0.9, stop: "1" }]);
});

it("sets the window from the form, and leaves out an extra field that the model refuses", async () => {
  const server = await startProvider((body) =>
    body.think ? { status: 400, json: { error: '"qwen3:8b" does not support thinking' } } : { text: END },
  );
  const { notices } = await askModel(ollama(server.origin, { context_window: 16_384, extra_body: { think: true } }));
  expect(server.bodies()[1].options).toEqual({ num_ctx: 16_384 });
  expect(notices[0]).toContain("refuses think");
});

it("sends thinking back with its call, and names the tool beside its result", async () => {
  const tool_calls = [{ function: { name: "f", arguments: {} } }];
  const server = await startProvider(() => ({ pieces: [line({ thinking: "Hm.", tool_calls }), END] }));
  const { content, thought, teamwright } = (await askModel(ollama(server.origin))).result;
  const messages = [
    { type: "AssistantMessage", source: "a", content, thought, teamwright },
    { type: "FunctionExecutionResultMessage", content: [{ call_id: content[0].id, name: "f", content: "3" }] },
  ];
  await askModel(ollama(server.origin), { messages });
  expect(server.bodies()[1].messages).toEqual([
    { role: "assistant", thinking: "Hm.", tool_calls },
    { role: "tool", tool_name: "f", content: "3" },
  ]);
});
