import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { capable, context, notes, sentBy } from "@/testing/agents";
import { assistant, calculator, component, model, scripted } from "@/testing/components";
import { runTeam } from "@/testing/run-team";
import { withinTokens } from "./contexts";
import { tokenMeterOf } from "./token-count";

const withoutReasoning = component("teamwright.contexts.WithoutReasoning", "chat_completion_context");
const sum = [["calculator", { expression: "1+2" }]];

const user = (content, source = "user") => ({ type: "UserMessage", source, content });
const reply = (content, thought = null) => ({ type: "AssistantMessage", source: "ann", content, thought });
const calls = (ids) => reply(ids.map((id) => ({ id, name: "look", arguments: "{}" })));
const results = (ids) => ({
  type: "FunctionExecutionResultMessage",
  content: ids.map((call_id) => ({ call_id, name: "look", content: "found", is_error: false })),
});

function toolTurn(model_context, { messages = [], ...fields } = {}, options = { task: "Go." }) {
  const ann = assistant("ann", capable(sum, "Three."), {
    tools: [calculator()],
    reflect_on_tool_use: true,
    model_context,
    ...fields,
  });
  return runTeam(ann, { ...options, state: { llm_context: { messages } } });
}

test("for any history and any context, requests keep calls and results paired and are not empty", async () => {
  const ids = fc.uniqueArray(fc.constantFrom("a", "b", "c"), { maxLength: 3 });
  const stretch = fc.oneof(
    fc.lorem().map((text) => [user(text)]),
    fc.lorem().map((text) => [reply(text, "Hm.")]),
    fc.constant([{ type: "SystemMessage", content: "Note." }]),
    { weight: 3, arbitrary: ids.map((list) => [calls(list), results(list)]) },
    ids.map((list) => [calls(list)]),
    ids.map((list) => [results(list)]),
  );
  const size = fc.integer({ min: 1, max: 6 });
  const anyContext = fc.oneof(
    fc.constantFrom(context("Unbounded"), withoutReasoning),
    size.map((buffer_size) => context("Buffered", { buffer_size })),
    fc.record({ head_size: size, tail_size: size }).map((config) => context("HeadAndTail", config)),
    fc
      .record({
        token_limit: fc.integer({ min: 1, max: 200 }),
        model_client: fc.constantFrom(scripted(), model("http://127.0.0.1:1")),
      })
      .map((config) => context("TokenLimited", config)),
  );
  const extras = fc.record({ memory: fc.constantFrom([], [notes("Tea.")]), task: fc.constantFrom("Go.", undefined) });

  const property = fc.asyncProperty(
    fc.array(stretch),
    anyContext,
    extras,
    async (stretches, kind, { memory, task }) => {
      const { modelCalls } = await toolTurn(kind, { messages: stretches.flat(), memory }, { task });
      for (const { messages } of modelCalls.map(({ request }) => request)) {
        expect(messages.length).toBeGreaterThan(0);
        if (task) expect(messages.some(({ type }) => type !== "SystemMessage")).toBe(true);
        const idsIn = (type, key) =>
          messages.map((message) =>
            message.type === type && Array.isArray(message.content) ? message.content.map((item) => item[key]) : null,
          );
        const [asked, answered] = [idsIn("AssistantMessage", "id"), idsIn("FunctionExecutionResultMessage", "call_id")];
        expect([...answered, null]).toEqual([null, ...asked]);
        expect(asked).not.toContainEqual([]);
      }
      expect(modelCalls[1].request.messages.at(-1).content).toMatchObject([{ content: "3" }]);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 200 });
}, 60_000);

test("a buffer of one keeps the call beside the result that is to be answered", async () => {
  const [, reflection] = sentBy("ann", await toolTurn(context("Buffered", { buffer_size: 1 })));
  expect(reflection).toMatchObject([[{ name: "calculator" }], [{ content: "3" }]]);
});

test("a tail that grows to hold a call counts one message fewer as skipped", async () => {
  const kind = context("HeadAndTail", { head_size: 1, tail_size: 1 });
  const [, reflection] = sentBy("ann", await toolTurn(kind, { messages: [user("First."), reply("Yes.")] }));
  expect(reflection).toMatchObject(["First.", "Skipped 2 messages.", [{ name: "calculator" }], [{ content: "3" }]]);
});

test("without a number, the token limit is the model's window", async () => {
  const kind = context("TokenLimited", { model_client: model("http://127.0.0.1:1", { model: "gpt-4" }) });
  const [first] = sentBy("ann", await toolTurn(kind, { messages: [user("First."), reply("word ".repeat(9000))] }));
  expect(first).toEqual(["First.", "Go."]);
});

test("earlier reasoning is left out, and that of the turn under way is kept", async () => {
  const signed = (message) => ({ ...message, thought: "Hm.", teamwright: { signature: "s" } });
  const current = signed(calls(["a"]));
  const messages = [user("One."), signed(reply("<think>Well.</think> Yes.")), user("Two."), current, results(["a"])];
  const { modelCalls, state } = await toolTurn(withoutReasoning, { messages }, {});
  expect(modelCalls[0].request.messages).toEqual([user("One."), reply("Yes."), user("Two."), current, results(["a"])]);
  expect(state.llm_context.messages[1]).toEqual(messages[1]);
});

describe("token counts equal those of AutoGen's OpenAI client", () => {
  const meterFor = (name) => tokenMeterOf(model("http://127.0.0.1:1", { model: name }));

  function png(width, height) {
    const header = Buffer.from(`89504e470d0a1a0a0000000d49484452${"00".repeat(8)}`, "hex");
    header.writeUInt32BE(width, 16);
    header.writeUInt32BE(height, 20);
    return { data: header.toString("base64") };
  }

  test.each([
    ["gpt-4o", [7, 15, 6, 45, 11, 1468]],
    ["llama3", [7, 16, 6, 45, 11, 1468]],
  ])("for messages to %s", (name, expected) => {
    const answers = [
      { call_id: "c1", content: "One" },
      { call_id: "c2", content: "Two" },
    ];
    const messages = [
      { type: "SystemMessage", content: "Be brief." },
      user("Blåbær, 你好!", "first_user"),
      reply("Fine.", "Hm."),
      reply([{ id: "c1", name: "look", arguments: '{"q":"é"}' }], "Let me look."),
      { type: "FunctionExecutionResultMessage", content: answers },
      user(["See é", png(3000, 1000)]),
    ];
    expect(messages.map(meterFor(name).message)).toEqual(expected);
  });

  test("for images", () => {
    const images = [png(1, 1), png(1024, 1024), png(900, 4000)];
    expect(images.map((image) => meterFor("gpt-4o").message(user([image])))).toEqual([261, 771, 771]);
  });

  test("for tools", () => {
    const properties = {
      word: { type: "string", title: "Word" },
      mode: { enum: ["a", "b"], default: "a" },
      n: { anyOf: [{ type: "integer" }, { type: "null" }] },
    };
    const tools = [
      { name: "look", description: "Looks.", parameters: { type: "object", properties } },
      { name: "ping" },
    ];
    expect(meterFor("gpt-4o").overhead(tools)).toBe(49);
  });
});

test("text that spells a special token is counted like any other", () => {
  expect(tokenMeterOf(model("http://127.0.0.1:1")).message(user("<|endoftext|>"))).toBeGreaterThan(7);
});

test("a token limit keeps what dropping the middle message keeps, and reads no other message", () => {
  const sizes = [3, 1, 4, 1, 5, 9, 2, 6, 5];
  for (let length = 1; length <= sizes.length; length++) {
    for (let limit = 9; limit < 40; limit++) {
      const read = new Set();
      const expected = sizes.slice(0, length).map((size, index) => `${index} `.repeat(size));
      const messages = expected.map((text) => ({
        ...user(""),
        get content() {
          read.add(text);
          return text;
        },
      }));
      while (expected.join("").length / 2 > limit) expected.splice(Math.floor(expected.length / 2), 1);
      const kept = withinTokens({ model_client: scripted("Hi."), token_limit: limit, tool_schema: [] })(messages);
      expect(read.size).toBeLessThanOrEqual(expected.length + 1);
      expect(kept.map(({ content }) => content)).toEqual(expected);
    }
  }
});

test("a word of a million letters is counted", () => {
  expect(tokenMeterOf(model("http://127.0.0.1:1")).message(user("a".repeat(1_000_000)))).toBeGreaterThan(100_000);
});
