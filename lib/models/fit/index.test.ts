import { describe, expect, test } from "vitest";
import { agentTool, outputFormat, workbench } from "@/testing/agents";
import { assistant, component, condition, httpTool, model, roundRobin, scripted } from "@/testing/components";
import { askModel, completion, refusal, said, startProvider } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";
import { team } from "@/testing/teams";
import { startStrictProvider, TOOL_CHECKS } from "@/testing/tool-limits";
import { habitsInMemory } from "../habits/habit-store";

const text = { type: "string" };
const object = (properties = {}) => ({ type: "object", properties });
const tool = (name, parameters = object(), more = {}) => ({ name, description: "Works.", parameters, ...more });
const describedAs = (tools, words) => tools.find(({ description }) => description.includes(words)).name;
const saying = (name, words) => agentTool(assistant(name, scripted(words), { description: `Says ${words}` }));
const task = "Go.";

function called(name, args = "{}") {
  return [
    { type: "AssistantMessage", source: "ann", thought: null, content: [{ id: name, name, arguments: args }] },
    { type: "FunctionExecutionResultMessage", content: [{ call_id: name, name, content: "ok", is_error: false }] },
  ];
}

describe("a team", () => {
  test("hands off between agents named in any script, and shows true names", async () => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi, (tools) =>
      tools.length ? [[describedAs(tools, "Handoff to 事")]] : "Done.",
    );
    const agents = ["前台", "是", "事"].map((name, index) =>
      assistant(name, model(server.url), { handoffs: index ? [] : ["是", "事"] }),
    );
    const { messages } = await runTeam(team("Swarm", agents, { max_turns: 2 }), { task });
    expect(messages[1].content).toMatchObject([{ name: "transfer_to_事" }]);
    expect(lines(messages).at(-1)).toBe("事: Done.");
  });

  test("runs the agent tool that was picked, and stops on its true name", async () => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi, (tools) => [
      [describedAs(tools, "Says shown"), '{"task": "Go."}'],
    ]);
    const ann = assistant("ann", model(server.url), { tools: [saying("删除", "deleted"), saying("查看", "shown")] });
    const termination_condition = condition("FunctionCallTermination", { function_name: "查看" });
    const { messages, stop_reason } = await runTeam(roundRobin([ann], { termination_condition, max_turns: 2 }), {
      task,
    });
    expect(messages.at(-1).results).toMatchObject([{ name: "查看", content: "查看: shown" }]);
    expect(stop_reason).toBe("Function '查看' was executed.");
  });

  test("tells two tools of one name apart by their workbenches' labels", async () => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi, (tools) => [
      [describedAs(tools, "Files"), '{"task": "Go."}'],
    ]);
    const bench = (label) => ({
      ...workbench("StaticWorkbench", [agentTool(assistant("搜索", scripted(`in ${label}`)))]),
      label,
    });
    const ann = assistant("ann", model(server.url), { workbench: [bench("Mail"), bench("Files")] });
    expect((await runTeam(ann, { task })).messages.at(-1).results).toMatchObject([
      { name: "搜索_2", content: "搜索: in Files" },
    ]);
  });

  test("calls an HTTP tool with a union at the top and names that Claude refuses", async () => {
    const api = await startProvider(() => ({ text: "found" }));
    const server = await startStrictProvider(TOOL_CHECKS.anthropic, (tools) =>
      tools.length ? [[tools[0].name, '{"filter": "x"}']] : "Done.",
    );
    const json_schema = { oneOf: [object({ id: text }), object({ $filter: text })] };
    const tools = [httpTool(Number(new URL(api.origin).port), { name: "订单", json_schema })];
    const ann = assistant("ann", model(server.url, { model: "anthropic/claude" }), {
      tools,
      reflect_on_tool_use: true,
    });
    const { messages } = await runTeam(ann, { task });
    expect(api.bodies()).toEqual([{ $filter: "x" }]);
    expect(messages[1].content).toMatchObject([{ name: "订单", arguments: '{"$filter": "x"}' }]);
    const history = server.bodies()[1].messages.flatMap(({ tool_calls = [] }) => tool_calls);
    expect(history).toMatchObject([
      { function: { name: server.bodies()[0].tools[0].function.name, arguments: '{"filter": "x"}' } },
    ]);
  });

  test("gives an output format a legal name, and its message the true one", async () => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi, () => '{"a": "x"}');
    const structured_message_factory = outputFormat(object({ a: text }), { content_model_name: "结论" });
    const client = model(server.url, { model_info: { structured_output: true } });
    const { messages } = await runTeam(assistant("ann", client, { structured_message_factory }), { task });
    expect(server.bodies()[0].response_format.json_schema.name).toMatch(/^JieLun/);
    expect(messages.at(-1).type).toBe("StructuredMessage[结论]");
  });
});

describe("speakers", () => {
  const messages = [said("是", "One."), said("事", "Two."), said("ann", "Three.")];

  test("get different legal names, and their true ones in the text", async () => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi);
    await askModel(model(server.url), { messages });
    await askModel(model(server.url), { messages: messages.slice(0, 1) });
    const [all, first] = server.bodies().map((body) => body.messages);
    expect(all.map(({ content }) => content)).toEqual(["是 said:\nOne.", "事 said:\nTwo.", "Three."]);
    expect(new Set(all.map(({ name }) => name)).size).toBe(3);
    expect(first[0]).toEqual(all[0]);
  });

  test.each([
    [{ add_name_prefixes: true }, "是 said:\nOne."],
    [{ add_name_prefixes: true, include_name_in_message: false }, "是 said:\nOne."],
    [{ include_name_in_message: false }, "One."],
  ])("follow the model's settings %j", async (settings, content) => {
    const server = await startStrictProvider(TOOL_CHECKS.openAi);
    await askModel(model(server.url, settings), { messages });
    expect(server.bodies()[0].messages[0]).toEqual({ role: "user", content });
  });
});

test("a call of a tool that is not offered gets a legal name, and not an offered tool's", async () => {
  const server = await startStrictProvider(TOOL_CHECKS.openAi);
  await askModel(model(server.url), {
    tools: [tool("a.b")],
    messages: [said("user", "Hi"), ...called("a/b"), ...called("a.b")],
  });
  const names = server
    .bodies()[0]
    .messages.flatMap(({ tool_calls = [] }) => tool_calls.map((call) => call.function.name));
  expect(names).toEqual([expect.stringMatching(/^a_b_\w{6}$/), "a_b"]);
});

test("a made-up name is cleaned, and a true name is taken", async () => {
  const server = await startStrictProvider(TOOL_CHECKS.openAi, () => [
    ["no such.tool"],
    ["files.read"],
    ["files_read"],
  ]);
  const { result } = await askModel(model(server.url), { tools: [tool("files.read")] });
  expect(result.content.map(({ name }) => name)).toEqual(["no_such_tool", "files.read", "files.read"]);
});

test("a strict tool whose schema is open is sent as an ordinary one", async () => {
  const server = await startStrictProvider(TOOL_CHECKS.openAi);
  const closed = { ...object(), additionalProperties: false };
  await askModel(model(server.url), {
    tools: [tool("open", object(), { strict: true }), tool("closed", closed, { strict: true })],
  });
  expect(server.bodies()[0].tools.map((sent) => sent.function.strict)).toEqual([false, true]);
});

test("Anthropic's own API gets legal argument names, and the call comes back with true ones", async () => {
  const server = await startProvider(({ tools: [{ name, input_schema }] }) => {
    const problem = TOOL_CHECKS.anthropic({ name, parameters: input_schema });
    if (problem) return refusal(400, problem);
    const content = [{ type: "tool_use", id: "toolu_1", name, input: { ids: [{ id: "x" }] } }];
    return {
      json: {
        type: "message",
        role: "assistant",
        content,
        stop_reason: "tool_use",
        usage: { input_tokens: 9, output_tokens: 1 },
      },
    };
  });
  const client = component("autogen_ext.models.anthropic.AnthropicChatCompletionClient", "model", {
    model: "any",
    base_url: server.origin,
    api_key: "test",
  });
  const parameters = {
    ...object({ "ids[]": { type: "array", items: { $ref: "#/definitions/Id" } } }),
    definitions: { Id: object({ "@id": text }) },
  };
  const { result } = await askModel(client, { tools: [tool("查看", parameters)] });
  expect(result.content).toMatchObject([{ name: "查看", arguments: '{"ids[]": [{"@id": "x"}]}' }]);
});

describe("a refusal", () => {
  test.each([
    ["openAi", tool("t", object({ at: { type: "array", prefixItems: [text] } })), /tuples/],
    ["openAi", tool("查看", object(), { description: "🌊".repeat(900) }), /cut to 1024/],
    ["anthropic", tool("t", object({ $filter: text })), /simpler/],
    ["gemini", tool("2fa"), /simpler/],
    ["gemini", tool("t", object({ "a-b": { const: 1 } })), /plain form/],
    ["llamaCpp", tool("t", object({ a: { ...text, pattern: "\\S" } })), /plain form/],
    ["llamaCpp", tool("t", object({ a: { ...text, maxLength: 9000 } })), /plain form/],
  ])("by %s is answered, told and remembered (%#)", async (provider, refused, notice) => {
    const server = await startStrictProvider(TOOL_CHECKS[provider], ([{ name }]) => [[name]]);
    const options = { tools: [refused], habits: habitsInMemory() };
    const first = await askModel(model(server.url), options);
    expect(first.result.content).toMatchObject([{ name: refused.name }]);
    expect(first.notices.at(-1)).toMatch(notice);
    const tried = server.requests.length;
    expect((await askModel(model(server.url), options)).notices).toEqual([]);
    expect(server.bodies().slice(tried)).toEqual([server.bodies()[tried - 1]]);
  });

  test("that follows another does not make the first be learnt twice", async () => {
    const server = await startProvider(({ seed, tools }) => {
      const problem = seed ? "Unrecognized request argument supplied: seed" : TOOL_CHECKS.openAi(tools[0].function);
      return problem ? refusal(400, problem) : completion("Done.");
    });
    const tools = [tool("t", object({ at: { type: "array", prefixItems: [text] } }))];
    const { notices } = await askModel(model(server.url, { seed: 1 }), { tools });
    expect(notices).toEqual([expect.stringContaining("refuses seed"), expect.stringContaining("tuples")]);
    expect(server.requests).toHaveLength(3);
  });

  test("with status 500 is answered at once, and what its quoted schema seemed to name is kept", async () => {
    const server = await startProvider(({ tools: [{ function: sent }] }) =>
      sent.parameters.properties.name.pattern
        ? refusal(500, `Unrecognized schema: ${JSON.stringify(sent.parameters.required)}`)
        : completion("Done."),
    );
    const habits = habitsInMemory();
    const tools = [tool("t", { ...object({ name: { ...text, pattern: "a" } }), required: ["name"] })];
    const { notices } = await askModel(model(undefined), {
      tools,
      habits,
      environment: { OPENAI_BASE_URL: server.url },
    });
    expect(notices.join()).not.toContain("trying again");
    expect(server.bodies().at(-1).messages).toMatchObject([{ name: "user" }]);
    expect(await habits.recall(server.url)).toMatchObject([{ habit: "plain_schemas" }]);
  });

  test("that no change mends fails in the provider's words, and is not remembered", async () => {
    const server = await startStrictProvider(() => "Invalid schema for function 't': no.");
    const habits = habitsInMemory();
    const { error } = await askModel(model(server.url), { tools: [tool("t", object({ a: { const: 1 } }))], habits });
    expect(error.message).toContain("Invalid schema for function 't': no");
    expect(server.requests).toHaveLength(2);
    expect(await habits.recall(server.url)).toEqual([]);
  });

  test("of something else changes no tool", async () => {
    const server = await startStrictProvider(() => "This model's maximum context length is 8192 tokens.");
    await askModel(model(server.url), { tools: [tool("t", object({ a: { const: 1 } }))] });
    expect(server.requests).toHaveLength(1);
  });
});
