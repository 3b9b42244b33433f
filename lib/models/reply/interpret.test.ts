import { describe, expect, it } from "vitest";
import { assistant, calculator, component, model, roundRobin } from "@/testing/components";
import { askModel, completion, startProvider, streamOf, wireCall } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";
import { currentClaude } from "@/testing/vendors/anthropic";
import { currentOpenAi } from "@/testing/vendors/openai";
import { habitsInMemory } from "../habits/habit-store";

const ANTHROPIC = "autogen_ext.models.anthropic.AnthropicChatCompletionClient";
const TOOLS = [{ name: "tides", description: "", parameters: { type: "object", properties: {} } }];

async function read(text, request) {
  const server = await startProvider(() => completion(text));
  return askModel(model(server.url), request);
}

describe("reasoning in the text", () => {
  it.each([
    "Be brief.\n</think>\n\nAt six.",
    "Be brief.</think>At six.",
    "<thought>Be brief.</thought>At six.",
    " [THINK]Be brief.[/THINK]\nAt six.",
  ])("is kept out of the answer: %j", async (text) => {
    expect((await read(text)).result).toMatchObject({ thought: "Be brief.", content: "At six." });
  });

  it.each(["End it with </think> and go on.", "Use `</think>`.", "```\n</think>\n```", '{"tag":"a</think>b"}'])(
    "is not seen in a reply that is about the tag: %j",
    async (text) => {
      expect((await read(text)).result).toMatchObject({ thought: null, content: text });
    },
  );

  it("is not streamed by a model that is known to start with it, by its name or its earlier reply", async () => {
    const server = await startProvider(() => streamOf("Be brief.</th", "ink>\n", "At six."));
    const habits = habitsInMemory();
    const chunksOf = async (name) =>
      (await askModel(model(server.url, { model: name }), { habits, stream: true })).chunks;
    expect(await chunksOf("deepseek-r1-distill")).toEqual(["At six."]);
    await chunksOf("mine");
    expect(await chunksOf("mine")).toEqual(["At six."]);
  });

  it("is not the answer when the limit cuts it before its closing tag", async () => {
    const server = await startProvider((_, { count }) =>
      count === 1 ? completion("Hm.</think>At six.") : completion("I could say TERMINATE", { finish_reason: "length" }),
    );
    const habits = habitsInMemory();
    await askModel(model(server.url), { habits });
    expect(await askModel(model(server.url), { habits })).toMatchObject({
      result: { content: "", thought: "I could say TERMINATE" },
      notices: [expect.stringContaining("token limit")],
    });
  });

  it("does not hold up the stream of a server that sends it apart", async () => {
    const server = await startProvider(() => streamOf({ reasoning_content: "Hm." }, "At ", "six."));
    expect((await askModel(model(server.url, { model: "deepseek-r1" }), { stream: true })).chunks).toEqual([
      "At ",
      "six.",
    ]);
  });
});

describe("a stop word", () => {
  const termination_condition = component("autogen_agentchat.conditions.TextMentionTermination", "termination", {
    text: "TERMINATE",
  });
  const tool_calls = [wireCall("a", "calculator", '{"expression":"1"}')];

  it.each([
    [{ content: "Draft.", reasoning_content: "Too early for TERMINATE." }, 2],
    [{ content: "<think>Too early for TERMINATE.</think>", tool_calls }, 2],
    [{ content: "That is all. TERMINATE", tool_calls }, 1],
  ])("stops the team only when the agent says it (%#)", async (first, turns) => {
    const server = await startProvider((_, { count }) => completion(count === 1 ? first : "Reviewed."));
    const writer = assistant("writer", model(server.url), { tools: [calculator()] });
    const team = roundRobin([writer, assistant("critic", model(server.url))], { termination_condition, max_turns: 2 });
    const { messages } = await runTeam(team, { task: "Go." });
    expect(messages[1]).toMatchObject({ type: "ThoughtEvent", content: expect.stringContaining("TERMINATE") });
    expect(server.requests).toHaveLength(turns);
  });
});

it("does not pass reasoning on as words in a handoff", async () => {
  const call = {
    content: "<think>They are rude.</think>One moment.",
    tool_calls: [wireCall("a", "transfer_to_b", "{}")],
  };
  const server = await startProvider((_, { count }) => completion(count === 1 ? call : "Hello."));
  const participants = [
    assistant("a", model(server.url), { handoffs: [{ target: "b" }] }),
    assistant("b", model(server.url)),
  ];
  const swarm = component("autogen_agentchat.teams.Swarm", "team", { participants, max_turns: 2 });
  expect(lines((await runTeam(swarm, { task: "Go." })).messages).at(-1)).toBe("b: Hello.");
  const heard = JSON.stringify(server.bodies()[1]);
  expect([heard.includes("One moment."), heard.includes("rude")]).toEqual([true, false]);
});

describe("a tool call that is written as text", () => {
  const CALL = '{"name": "tides", "arguments": {"port": 7301958264410937351}}';

  it.each([
    [`<tool_call>\n${CALL}\n</tool_call>`, 1],
    [`<think>Look it up.</think><tool_call>${CALL}</tool_call>\n<tool_call>${CALL}`, 2],
    [`[TOOL_CALLS] [${CALL}]`, 1],
    [`<|python_tag|>${CALL.replace("arguments", "parameters")}`, 1],
  ])("is run when it is marked as one (%#)", async (text, count) => {
    const { result, notices } = await read(text, { tools: TOOLS });
    expect(result.content).toMatchObject(
      Array(count).fill({ name: "tides", arguments: '{"port": 7301958264410937351}' }),
    );
    expect(notices).toEqual([expect.stringContaining("--jinja")]);
  });

  it.each([
    [
      "Claude",
      currentClaude,
      ({ origin }) => component(ANTHROPIC, "model", { model: "claude-sonnet-5-5", base_url: origin }),
    ],
    ["Responses", currentOpenAi, ({ url }) => model(url, { model: "gpt-6.2-sol", use_responses: "always" })],
  ])("goes back as a call beside the signed reasoning of %s", async (_, vendor, clientOf) => {
    const written = '<tool_call>{"name": "calculator", "arguments": {"expression": "1+1"}}</tool_call>';
    const server = await startProvider(
      vendor(({ tools }) => ({ reasoning: "Hm.", text: tools.length ? written : "Two." })),
    );
    const agent = assistant("ann", clientOf(server), { tools: [calculator()], reflect_on_tool_use: true });
    expect(lines((await runTeam(agent, { task: "Go." })).messages).at(-1)).toBe("ann: Two.");
    expect(JSON.stringify(server.bodies()[1])).toMatch(/"type":"(tool_use|function_call)"/);
  });

  it.each([
    CALL,
    `\`\`\`json\n${CALL}\n\`\`\``,
    '[tides(port="Brest")]',
    "<tool_call><function=tides></function></tool_call>",
    '<tool_call>{"name": "other", "arguments": {}}</tool_call>',
    `<tool_call>${CALL}</tool_call> and then I will answer.`,
    "<｜tool▁calls▁begin｜>tides",
  ])("is otherwise warned of: %j", async (text) => {
    const { result, notices } = await read(text, { tools: TOOLS });
    expect([result.content, notices]).toEqual([text, [expect.stringMatching(/no tool was run.*--tool-call-parser/)]]);
  });

  it.each([`Write it as <tool_call>${CALL}</tool_call>.`, '{"name": "Brest"}', "[]"])(
    "is not seen in %j",
    async (text) => {
      expect(await read(text, { tools: TOOLS })).toMatchObject({ result: { content: text }, notices: [] });
    },
  );
});
