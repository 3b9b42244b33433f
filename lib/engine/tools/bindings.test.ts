import { describe, expect, test } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { capable } from "@/testing/agents";
import { caller, callTools } from "@/testing/call-tool";
import { assistant, component, httpTool, scripted } from "@/testing/components";
import { everything, mcpTool, mcpWorkbench } from "@/testing/mcp/servers";
import { pythonTool } from "@/testing/python-tools";
import { runTeam } from "@/testing/run-team";
import { startWebServer } from "@/testing/web-server";

const TEXT = { type: "string" };
const object = (properties, rest = {}) => ({ type: "object", properties, required: Object.keys(properties), ...rest });
const bound = (tool, bindings, rest = {}) => ({ ...tool, teamwright: { arguments: bindings, ...rest } });
const withTools = (workbench, tools) => ({ ...workbench, teamwright: { tools } });
const toolSet = (tools, fields = {}) =>
  component("autogen_core.tools.StaticWorkbench", "workbench", { tools, ...fields });
const clientTool = (json_schema) => component("teamwright.tools.ClientTool", "tool", { name: "refund", json_schema });
const shop = () => startWebServer((_, response) => response.end("ok"));
const ORDER = object({ customer: TEXT, amount: { type: "integer" } });
const errorsOf = (source) => diagnose(caller(source, [])).filter(({ severity }) => severity === "error");

/** A reply whose calls have exactly these texts as their arguments. */
function writing(source, name, texts) {
  const agent = caller(
    source,
    texts.map(() => [name, {}]),
  );
  for (const [index, call] of agent.config.model_client.config.chat_completions[0].content.entries())
    call.arguments = texts[index];
  return runTeam(agent, { task: "c-7" });
}

function shopApi(origin) {
  const content = { "application/json": { schema: { ...ORDER, additionalProperties: true } } };
  const parameters = [
    { name: "shop", in: "query", schema: TEXT },
    { name: "filter", in: "query", schema: { type: "object", additionalProperties: true } },
    { name: "X-Clerk", in: "header", schema: TEXT },
  ];
  const refund = { operationId: "refund", parameters, requestBody: { required: true, content } };
  const paths = { "/refunds": { post: refund, get: { operationId: "list" } } };
  const spec = JSON.stringify({ openapi: "3.0.0", servers: [{ url: origin }], paths });
  return component("teamwright.tools.OpenApiWorkbench", "workbench", { spec });
}

describe("the model cannot set a bound argument", () => {
  test("of an HTTP tool, where the value stays data", async () => {
    const { port, requests } = await shop();
    const tool = httpTool(port, { name: "refund", method: "POST", path: "/of/{customer}", json_schema: ORDER });
    const options = { task: "../${KEY}?{{run.time}}", environment: { KEY: "hush" } };
    const run = await callTools(
      bound(tool, { customer: "{{task}}" }),
      [["refund", { customer: "x", amount: 3 }]],
      options,
    );
    expect(JSON.stringify(run.shown)).not.toMatch(/customer/i);
    expect(requests).toMatchObject([{ url: "/of/..%2F$%7BKEY%7D%3F%7B%7Brun.time%7D%7D", body: '{"amount":3}' }]);
  });

  test("in a body, however it is written", async () => {
    const { origin, requests } = await shop();
    const api = withTools(shopApi(origin), { refund: { arguments: { "body.customer": "{{task}}", shop: "north" } } });
    const { messages } = await writing(api, "refund", [
      '{"body": {"amount": 1, "customer": "x"}}',
      '{"body": {"customer": "x", "amount": 1, "customer": "y"}, "body": {"amount": 1, "customer": "z"}}',
      '{"body": {"amount": 1, "CUSTOMER": "x", "cuſtomer": "y", "customer[]": "z"}, "body.customer": "x"}',
      '{"body": {"amount": 1}, "shop": "x", "filter": {"shop": "x", "Shop[]": "y"}}',
      '{"body": "{\\"amount\\": 1, \\"customer\\": \\"x\\"}"}',
      '{"body": [{"amount": 1, "customer": "x"}]}',
    ]);
    expect(messages.at(-1).results.map(({ is_error }) => is_error)).toEqual([false, false, false, false, true, true]);
    expect(requests.map(({ url, body }) => [url, JSON.parse(body)])).toEqual(
      Array(4).fill(["/refunds?shop=north", { amount: 1, customer: "c-7" }]),
    );
  });

  test("of a Python tool, which reads the model's own text", async () => {
    const source =
      "def refund(customer: str, amount: int, extra: dict = {}) -> str:\n  return f'{customer} {amount} {extra}'";
    const tool = bound(pythonTool(source), { customer: "c-7", "extra.shop": "north" });
    const { messages } = await writing(tool, "refund", [
      '{"customer": "x", "amount": 12345678901234567891, "customer": "y"}',
      '{"amount": 1, "extra": {"shop": "x", "note": "hi"}}',
      '{"amount": 1, "extra": "{\\"shop\\": \\"x\\"}"}',
      "",
    ]);
    const [long, nested, text, empty] = messages.at(-1).results.map(({ content }) => content);
    expect([long, nested]).toEqual([
      "c-7 12345678901234567891 {'shop': 'north'}",
      "c-7 1 {'note': 'hi', 'shop': 'north'}",
    ]);
    expect(text).toContain("extra must be an object");
    expect(empty).toContain("amount");
    expect(empty).not.toContain("c-7");
  });

  test("of a TypeScript tool, which gets a long integer whole", async () => {
    const source_code = "export default function find({ id }: { id: bigint }) { return `${typeof id} ${id}`; }";
    const tool = component("teamwright.tools.TypeScriptFunction", "tool", { source_code });
    const { results, shown } = await callTools(bound(tool, { id: "12345678901234567891" }), [["find", { id: 1 }]]);
    expect([results[0].content, shown[0].parameters.properties]).toEqual(["bigint 12345678901234567891", {}]);
  });

  test("of an MCP server's tool, under its own name or a new one", async () => {
    const { params } = await everything("stdio");
    const server = mcpWorkbench(params, { tool_overrides: { "get-sum": { name: "add" }, echo: { name: "say" } } });
    const tools = { "get-sum": { arguments: { a: "40" } }, say: { arguments: { message: "hi" }, approval: true } };
    const calls = [
      ["add", { a: 1, b: 2 }],
      ["say", { message: "x" }],
    ];
    const { results, shown } = await callTools(withTools(server, tools), calls, { answers: [{ approve: false }] });
    expect(results.map(({ content }) => content)).toEqual([
      "The sum of 40 and 2 is 42.",
      "The user refused this call.",
    ]);
    expect(shown.find(({ name }) => name === "add").parameters.required).toEqual(["b"]);
    const single = bound(mcpTool(params, "echo", object({ message: TEXT })), { message: "hi" });
    expect((await callTools(single, [["echo", { message: "x" }]])).results[0].content).toContain("Echo: hi");
  });

  test("of an agent that works as a tool", async () => {
    const tool = component("autogen_agentchat.tools.AgentTool", "tool", { agent: assistant("bob", scripted("Done.")) });
    const { modelCalls } = await callTools(bound(tool, { task: "Look up c-7." }), [["bob", { task: "Look up x." }]]);
    expect(modelCalls[1].request.messages.at(-1).content).toBe("Look up c-7.");
  });
});

test("people are shown a bound value, and the model never is", async () => {
  const { port } = await shop();
  const tool = bound(httpTool(port, { name: "refund", method: "POST", json_schema: ORDER }), { customer: "c-7" });
  const agent = assistant("ann", capable([["refund", { amount: 3 }]], "Done."), {
    tools: [tool],
    reflect_on_tool_use: true,
  });
  const { messages, modelCalls, state } = await runTeam(agent, { task: "Go." });
  expect(messages[1].teamwright).toEqual({ bound: [{ customer: "c-7" }] });
  expect(JSON.stringify([modelCalls.map(({ request }) => request), state])).not.toContain("c-7");
});

describe("a binding that matches nothing", () => {
  test.each([
    [bound(clientTool(ORDER), { custmer: "c" }), "Did you mean “customer”?"],
    [bound(clientTool(object({ body: ORDER })), { customer: "c" }), "Did you mean “body.customer”?"],
    [bound(pythonTool("def refund(client: str): pass"), { customer: "c" }), "no such argument"],
    [bound(clientTool(ORDER), { amount: 2 ** 60 }), "write it as text"],
    [withTools(toolSet([clientTool(ORDER)]), { refunds: { approval: true } }), "Did you mean “refund”?"],
    [withTools(toolSet([clientTool(ORDER)]), { refund: { arguments: { id: 1 } } }), "Use one of customer, amount."],
    [withTools(shopApi("http://a.test"), { refund: { arguments: { customer: "c" } } }), "“body.customer”?"],
    [withTools(shopApi("http://a.test"), { pay: { approval: true } }), "Use one of"],
  ])("is a diagnostic where the schema is known: %#", (source, words) => {
    expect(errorsOf(source).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    [{ ecco: { approval: true } }, "Did you mean “echo”?"],
    [{ echo: { arguments: { text: "hi" } } }, "Use one of message."],
  ])("else fails the run before the model is asked, even inside a tool: %j", async (tools, words) => {
    const { params } = await everything("stdio");
    const inner = assistant("bob", capable(), { workbench: [withTools(mcpWorkbench(params), tools)] });
    const outer = caller(component("autogen_agentchat.tools.AgentTool", "tool", { agent: inner }), [
      ["bob", { task: "Go." }],
    ]);
    for (const team of [inner, outer]) await expect(runTeam(team, { task: "Go." })).rejects.toThrow(words);
  });
});

test("a value that the tool does not take fails the run, and nothing is called", async () => {
  const { port, requests } = await shop();
  const tool = bound(httpTool(port, { name: "refund", json_schema: ORDER }), { amount: "{{task}}" });
  await expect(callTools(tool, [["refund", { customer: "c" }]], { task: "lots" })).rejects.toThrow(
    "ann cannot call refund, because “amount” is bound to “lots”",
  );
  expect(requests).toEqual([]);
});
