import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { model } from "@/testing/components";
import { askModel, completion, delta, event, said, startProvider, streamOf, wireCall } from "@/testing/provider-server";

async function streamed(answer) {
  const server = await startProvider(() => answer);
  return askModel(model(server.url), { stream: true });
}

const piece = (fields, name, args) => ({ tool_calls: [{ ...fields, function: { name, arguments: args } }] });

describe("streamed tool calls", () => {
  it.each([
    [
      "interleaved by index",
      [
        piece({ index: 0, id: "a" }, "f", ""),
        piece({ index: 1, id: "b" }, "g", '{"y"'),
        piece({ index: 0 }, undefined, '{"x":1}'),
        piece({ index: 1 }, undefined, ":2}"),
      ],
    ],
    [
      "without index or id",
      [
        piece({}, "f", '{"x"'),
        piece({}, undefined, ":1}"),
        { tool_calls: [{ type: "function" }] },
        piece({}, "g", '{"y":2}'),
      ],
    ],
    ["all with index 0", [piece({ index: 0, id: "a" }, "f", '{"x":1}'), piece({ index: 0, id: "b" }, "g", '{"y":2}')]],
    [
      "with one index and one id",
      [piece({ index: 0, id: "a" }, "f", '{"x":1}'), piece({ index: 0, id: "a" }, "g", '{"y":2}')],
    ],
    [
      "with the id and name on every piece",
      [
        piece({ index: 0, id: "a" }, "f", '{"x"'),
        piece({ index: 0, id: "a" }, "f", ":1}"),
        piece({ index: 0, id: "a" }, "f", ""),
        piece({ index: 1, id: "b" }, "g", { y: 2 }),
      ],
    ],
  ])("are told apart when %s, whatever the finish reason", async (_, deltas) => {
    const { result } = await streamed(streamOf(...deltas));
    expect(result.content.map((call) => call.name + call.arguments)).toEqual(['f{"x":1}', 'g{"y":2}']);
    expect(new Set(result.content.map(({ id }) => id).filter(Boolean)).size).toBe(2);
    expect(result.finish_reason).toBe("function_calls");
  });

  it("keep two calls of one tool that nothing but their arguments parts", async () => {
    const { result } = await streamed(
      streamOf(piece({ index: 0 }, "f", '{"x":1}'), piece({ index: 0 }, "f", '{"x":2}')),
    );
    expect(result.content.map((call) => call.arguments)).toEqual(['{"x":1}', '{"x":2}']);
  });
});

it("reads empty arguments as an empty object, and sends old ones back so", async () => {
  const server = await startProvider(() => completion({ tool_calls: [wireCall("b", "now", "")] }));
  const messages = [
    { type: "AssistantMessage", source: "a", thought: null, content: [{ id: "a", name: "now", arguments: "" }] },
  ];
  const { result } = await askModel(model(server.url), { messages });
  expect(result.content).toEqual([{ id: "b", name: "now", arguments: "{}" }]);
  expect(server.bodies()[0].messages[0].tool_calls[0].function.arguments).toBe("{}");
});

it("gives the same text through comments, empty chunks and any split of bytes", async () => {
  const bytes = Buffer.from(
    [
      ": OPENROUTER PROCESSING\n\n",
      event({ choices: [], prompt_filter_results: [] }),
      event({ id: "" }),
      delta("<thi"),
      delta("nk>Hm.</th"),
      delta("ink>\n\nGrüße "),
      event({ choices: [{ index: 0, content_filter_results: {} }] }),
      ": ping\r\n\r\n",
      delta("🌍"),
      delta({}, "stop"),
      event({ choices: [], usage: { prompt_tokens: 3, completion_tokens: 2 } }),
      "data: [DONE]\n\n",
    ].join(""),
  );
  let pieces;
  const server = await startProvider(() => ({ pieces }));
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: bytes.length - 1 }), { minLength: 20, maxLength: 120 });
  await fc.assert(
    fc.asyncProperty(cuts, async (places) => {
      pieces = [0, ...places.toSorted((a, b) => a - b)].map((start, index, all) =>
        bytes.subarray(start, all[index + 1]),
      );
      const { result, chunks } = await askModel(model(server.url), { stream: true });
      expect(result).toMatchObject({
        content: "Grüße 🌍",
        thought: "Hm.",
        usage: { prompt_tokens: 3, completion_tokens: 2 },
      });
      expect(chunks.join("")).toBe("Grüße 🌍");
    }),
    { seed: 1, numRuns: 20 },
  );
});

it.each([
  ["only [DONE]", { pieces: [delta("Hi"), "data: [DONE]\n\n"], ending: "stall" }],
  ["only a finish reason", { pieces: [delta("Hi", "stop")], ending: "cut" }],
  ["no blank line", { pieces: [delta("Hi", "stop").trimEnd()] }],
  ["a whole reply", completion("Hi")],
])("takes a stream that ends with %s", async (_, answer) => {
  expect(await streamed(answer)).toMatchObject({ result: { content: "Hi" }, notices: [] });
});

it("leaves think tags that are the reply's subject", async () => {
  const { result, chunks } = await streamed(streamOf("<", "b>Use <think>", "x</think>."));
  expect([result.content, result.thought]).toEqual(["<b>Use <think>x</think>.", null]);
  expect(result.content).toBe(chunks.join(""));
});

it.each([
  [
    "OpenAI",
    {
      completion_tokens: 50,
      prompt_tokens_details: { cached_tokens: 90 },
      completion_tokens_details: { reasoning_tokens: 40 },
    },
  ],
  ["Gemini", { completion_tokens: 10, prompt_tokens_details: { cached_tokens: 90 } }],
  [
    "DeepSeek",
    { completion_tokens: 50, prompt_cache_hit_tokens: 90, completion_tokens_details: { reasoning_tokens: 40 } },
  ],
])("counts cached and thinking tokens as %s reports them", async (_, usage) => {
  const { result } = await streamed({
    json: { ...completion("Hi").json, usage: { prompt_tokens: 100, total_tokens: 150, ...usage } },
  });
  expect([result.usage, result.token_details]).toEqual([
    { prompt_tokens: 100, completion_tokens: 50 },
    { cache_read_tokens: 90, reasoning_tokens: 40 },
  ]);
});

it("joins OpenRouter's reasoning details, and returns them to that provider alone", async () => {
  const text = { type: "reasoning.text", format: "anthropic-claude-v1", index: 0 };
  const encrypted = { type: "reasoning.encrypted", data: "b3BhcXVl", index: 1 };
  const pieces = [{ ...text, text: "Add " }, { ...text, text: "them." }, { ...text, signature: "c2ln" }, encrypted];
  const server = await startProvider(() =>
    streamOf(...pieces.map((detail) => ({ reasoning_details: [detail] })), piece({ id: "a" }, "f", "{}")),
  );
  const ask = (name, messages) =>
    askModel(model(server.url, { model: name }), { stream: true, ...(messages && { messages }) });
  const { content, teamwright } = (await ask("anthropic/claude-next")).result;
  const history = [{ type: "AssistantMessage", source: "a", thought: null, content, teamwright }];
  await ask("anthropic/claude-next", history);
  await ask("mistralai/large", history);
  expect(
    server
      .bodies()
      .slice(1)
      .map(({ messages }) => messages[0].reasoning_details),
  ).toEqual([[{ ...text, text: "Add them.", signature: "c2ln" }, encrypted], undefined]);
});

describe("warnings", () => {
  it.each([
    [completion(""), /empty reply;/],
    [completion("<think>On and on", { finish_reason: "length" }), /empty reply at its token limit/],
    [completion("Half", { finish_reason: "length" }), /cut short/],
    [completion({ content: null }, { finish_reason: "content_filter" }), /content filter/],
  ])("follow a reply that is empty or incomplete (%#)", async (answer, warning) => {
    const server = await startProvider(() => answer);
    expect((await askModel(model(server.url))).notices).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [2048, 1],
    [5500, 0],
    [0, 0],
  ])("follow a long prompt only if far fewer tokens were read (%i)", async (prompt_tokens, count) => {
    const server = await startProvider(() => completion("Yes.", { prompt_tokens }));
    const { notices } = await askModel(model(server.url), {
      messages: [said("user", "some plain words ".repeat(2000))],
    });
    expect(notices.filter((text) => text.includes("num_ctx"))).toHaveLength(count);
  });
});
