import { describe, expect, test } from "vitest";
import { SALES_SAMPLE } from "@/lib/base/file-reference";
import { exportComponent } from "@/lib/config/io/export";
import { diagnose } from "@/lib/config/validate/diagnostics";
import {
  assistant,
  calculator,
  component,
  condition,
  httpTool,
  roundRobin,
  scripted,
  step,
} from "@/testing/components";
import { mcpWorkbench, tides } from "@/testing/mcp/servers";
import { lines, runTeam } from "@/testing/run-team";
import { startWebServer } from "@/testing/web-server";

/** Answers with each status in turn, and with the last from then on. 0 breaks the connection. */
function serverAnswering(...statuses) {
  return startWebServer((_request, response) => {
    const status = statuses.length > 1 ? statuses.shift() : statuses[0];
    if (status) response.writeHead(status).end('{"ok": true, "id": 9007199254740993}');
    else response.destroy();
  });
}

const order = (server, fields = {}, tool = {}) =>
  step("post", httpTool(server.port, tool), { item: "{{task}}" }, { retry_seconds: 0, ...fields });
const run = (team, options = {}) => runTeam(team, { task: "tea", ...options });
const problemsOf = (team) => diagnose(team).map(({ severity, message }) => `${severity}: ${message}`);

test("says its tool's result as JSON that a later step can read, and asks no model", async () => {
  const server = await serverAnswering(200);
  const second = step("again", httpTool(server.port), { item: "{{agents.post.id}}" });
  const { messages, modelCalls } = await run(roundRobin([order(server, {}, { return_type: "json" }), second]));
  expect(lines(messages)[1]).toBe('post: {"ok": true, "id": 9007199254740993}');
  expect(server.requests.map(({ body }) => body)).toEqual(['{"item":"tea"}', '{"item":"9007199254740993"}']);
  expect(modelCalls).toEqual([]);
});

test("fills nested values once, each as the type that the tool wants", async () => {
  const server = await serverAnswering(200);
  const properties = { rows: { type: "array" }, text: { type: "string" }, count: { type: "integer" } };
  const json_schema = { type: "object", properties: { body: { type: "object", properties } } };
  const body = { rows: "{{task}}", text: "{{task}}", count: "{{task.size}}" };
  await run(step("post", httpTool(server.port, { json_schema }), { body }), { task: '["{{run.time}}"]' });
  expect(JSON.parse(server.requests[0].body).body).toEqual({
    rows: ["{{run.time}}"],
    text: '["{{run.time}}"]',
    count: 1,
  });
});

test.each([
  [{ rows: "{{task.rows}}" }, {}],
  [{ rows: "{{task.rows | reverse}}" }, {}],
  [{ rows: "{{task.rows | first | json | prepend: '[' | append: ']'}}" }, {}],
  [{ rows: ["{{task.rows[0]}}"] }, {}],
  [{ rows: "[{{task.rows[0]}}]" }, {}],
  [{}, { arguments: { rows: "{{task.rows}}" } }],
  [{}, { arguments: { rows: ["{{task.rows[0]}}"] } }],
])("long integers stay integers in %j, with %j on the tool", async (args, teamwright) => {
  const server = await serverAnswering(200);
  const tool = httpTool(server.port, { json_schema: { type: "object", properties: { rows: { type: "array" } } } });
  const task = '{"rows":[{"id":9007199254740993,"code":"9007199254740993"}]}';
  await run(step("post", { ...tool, teamwright }, args), { task });
  expect(server.requests[0].body).toBe(task);
});

test("an item of a for-each keeps its long integers", async () => {
  const server = await serverAnswering(200);
  const tool = httpTool(server.port, { json_schema: { type: "object", properties: { row: { type: "object" } } } });
  const config = { name: "each", items: "{{task}}", member: step("post", tool, { row: "{{item}}" }) };
  await run(component("teamwright.agents.ForEach", "agent", config), { task: '[{"id": 9007199254740993}]' });
  expect(server.requests[0].body).toBe('{"row":{"id":9007199254740993}}');
});

test("a key among the arguments gets a warning and stays out of an export, and a secret there gets a warning", () => {
  const properties = { api_key: {}, auth: {}, token: {}, page_token: {}, password: {} };
  const tool = httpTool(1, { json_schema: { type: "object", properties } });
  const plain = { token: "ETH", page_token: "abcdefgh1234", password: "{{task}}" };
  const team = step("post", tool, { api_key: "canary-1234", auth: { header: "Bearer canary-5678" }, ...plain });
  expect(problemsOf(team)).toEqual(Array(2).fill(expect.stringContaining("warning: This looks like a key")));
  const { component: exported, warnings } = exportComponent(team);
  expect(exported.config.arguments).toEqual({ api_key: "REMOVED", auth: { header: "Bearer REMOVED" }, ...plain });
  expect(warnings.join()).toContain("arguments.api_key");
  expect(problemsOf(exported)).toEqual(Array(2).fill(expect.stringContaining("An export took a key")));
  expect(problemsOf(step("post", tool, { auth: `REMOVED from $\{HOME}` }))).toEqual([]);
  expect(problemsOf(step("post", tool, { api_key: `$\{KEY}` }))).toEqual([expect.stringContaining("No secret is")]);
});

test("a missing value names the step and what it got, and nothing is sent", async () => {
  const server = await serverAnswering(200);
  const team = step("post", httpTool(server.port), { item: "{{task.name}}" });
  await expect(run(team)).rejects.toThrow(/of post needs \{\{task.name\}\}, but task is “tea”/);
  expect(server.requests).toEqual([]);
});

test("a 404 with words fails a step, though a model would take it as an answer", async () => {
  await expect(run(order(await serverAnswering(404)))).rejects.toThrow("The step “post” failed: HTTP 404");
});

test("a result that would be cut fails it", async () => {
  const server = await startWebServer((_request, response) => response.end("x".repeat(100_001)));
  await expect(run(order(server, { retries: 1 }))).rejects.toThrow("passes on only a whole result");
  expect(server.requests).toHaveLength(1);
});

describe("retries", () => {
  test.each([
    ["an error that the server answered with", [503, 500, 200], "POST", 3, undefined],
    ["as often as it may", [500], "POST", 3, "failed 3 times: HTTP 500"],
    ["a GET that got no answer", [0, 200], "GET", 2, undefined],
    ["no POST that got no answer", [0, 200], "POST", 1, "may have taken effect"],
    ["no POST that a gateway gave up on", [504, 200], "POST", 1, "may have taken effect"],
  ])("%s", async (_title, statuses, method, count, error) => {
    const server = await serverAnswering(...statuses);
    const running = run(order(server, { retries: 2 }, { method }));
    await (error ? expect(running).rejects.toThrow(error) : running);
    expect(server.requests).toHaveLength(count);
  });

  test("a database that cannot be opened", async () => {
    const tool = component("teamwright.tools.SqlFile", "tool", { file: "/no/such/file.csv" });
    const team = step("query", tool, { query: "SELECT 1" }, { retries: 1, retry_seconds: 0 });
    await expect(run(team)).rejects.toThrow("The step “query” failed 2 times");
  });

  test("no call that the user refused", async () => {
    const server = await serverAnswering(200);
    const tool = { ...httpTool(server.port), teamwright: { approval: true } };
    const answers = [{ approve: false, content: "Not today." }, { approve: true }];
    const running = run(step("post", tool, { item: "tea" }, { retries: 1, retry_seconds: 0 }), { answers });
    await expect(running).rejects.toThrow("failed: The user refused this call: Not today.");
    expect(server.requests).toEqual([]);
  });
});

test("what is bound on the tool wins over the step's own value", async () => {
  const server = await serverAnswering(200);
  const team = step(
    "post",
    { ...httpTool(server.port), teamwright: { arguments: { item: "coffee" } } },
    { item: "tea" },
  );
  expect(problemsOf(team)).toEqual([expect.stringContaining("warning: “item” is bound on the tool")]);
  await run(team);
  expect(server.requests[0].body).toBe('{"item":"coffee"}');
});

test("calls one tool of a workbench, and keeps the state of an agent that is its tool", async () => {
  const helper = component("autogen_agentchat.tools.AgentTool", "tool", {
    agent: assistant("helper", scripted("One.", "Two.")),
    return_value_as_last_message: true,
  });
  const tools = component("autogen_core.tools.StaticWorkbench", "workbench", { tools: [calculator(), helper] });
  expect(problemsOf(step("ask", tools))).toEqual([expect.stringContaining("Use one of calculator")]);
  const team = step("ask", tools, { task: "{{task}}" }, { tool_name: "helper" });
  const first = await run(team);
  expect(lines(first.messages)).toEqual(["user: tea", "ask: One."]);
  const { modelCalls } = await run(team, { state: first.state, task: "more" });
  expect(modelCalls[0].request.messages.map(({ content }) => content)).toEqual(["tea", "One.", "more"]);
});

test("calls one tool of an MCP server and says its data, and fails on an argument that it lacks", async () => {
  const server = mcpWorkbench(await tides("http"));
  const { messages } = await run(step("list", server, {}, { tool_name: "ports" }));
  expect(messages.at(-1).content).toBe('["Brest","Vigo"]');
  const misspelt = step("tide", server, { prt: "Oslo" }, { tool_name: "high_tide" });
  await expect(run(misspelt)).rejects.toThrow("high_tide has no argument “prt”. Did you mean “port”?");
});

test("arguments that the tool lacks or needs are diagnosed", () => {
  expect(problemsOf(step("sum", calculator(), { expresion: "1" }))).toEqual([
    "error: calculator has no argument “expresion”. Did you mean “expression”?",
    "error: calculator needs the argument “expression”; give it a value.",
  ]);
});

test("a swarm must stop after a step, which cannot hand off", () => {
  const participants = [
    assistant("ann", scripted("Hi."), { handoffs: ["sum"] }),
    step("sum", calculator(), { expression: "1" }),
  ];
  const swarm = (fields) => component("autogen_agentchat.teams.Swarm", "team", { participants, ...fields });
  expect(problemsOf(swarm({}))).toContainEqual(expect.stringContaining("error: The step sum cannot hand off"));
  expect(
    problemsOf(swarm({ termination_condition: condition("SourceMatchTermination", { sources: ["sum"] }) })),
  ).toEqual([]);
});

describe("a SQL step", () => {
  const sqlStep = (query, config = {}) =>
    step("query", component("teamwright.tools.SqlFile", "tool", { file: SALES_SAMPLE, ...config }), { query });
  const resultOf = async (query, task = "North", config = {}) =>
    (await run(sqlStep(query, config), { task })).messages.at(-1).content;

  test("binds every placeholder, quoted or not, so no value is SQL", async () => {
    const query = `SELECT DISTINCT region, 'it''s {{task}}' AS note FROM customers -- don't bind {{task}}
      WHERE region = {{task}} OR region LIKE '{{task}}%'`;
    expect(JSON.parse(await resultOf(query))).toEqual([{ region: "North", note: "it's North" }]);
    expect(await resultOf(query, "x' OR 1=1 --")).toBe("[]");
  });

  test("binds a list, and a whole number as one", async () => {
    const query =
      "SELECT DISTINCT region, typeof({{task.size}}) AS type FROM customers WHERE region IN ({{task}}) ORDER BY 1";
    expect(JSON.parse(await resultOf(query, '["West", "East"]'))).toEqual([
      { region: "East", type: "integer" },
      { region: "West", type: "integer" },
    ]);
  });

  test("keeps equal names apart, and long integers, nulls and long texts whole", async () => {
    const text = await resultOf("SELECT 9007199254740993 AS id, NULL AS id, 3 AS id_2, hex(zeroblob(6000)) AS long");
    expect(text).toBe(`[\n{"id": 9007199254740993, "id_3": null, "id_2": 3, "long": "${"0".repeat(12_000)}"}\n]`);
  });

  test.each([
    ["SELECT id FROM orders", "more than 3 rows"],
    ["SELECT hex(zeroblob(40000)) FROM orders", "would be cut off"],
    ["SELECT x'00'", "binary data"],
  ])("fails rather than leave out any of %s", async (query, cause) => {
    await expect(resultOf(query, "Go.", { max_rows: 3 })).rejects.toThrow(cause);
  });

  test("warns of a query that the caller gives whole", () => {
    expect(problemsOf(sqlStep("{{task}}"))).toEqual([expect.stringContaining("warning: {{task}} is the whole query")]);
  });

  test.each(['SELECT * FROM "{{task}}"', "SELECT 1 {% if task %} LIMIT 1 {% endif %}"])("refuses %s", (query) => {
    expect(problemsOf(sqlStep(query))).toEqual([expect.stringContaining("stands for a value and never for SQL")]);
  });
});
