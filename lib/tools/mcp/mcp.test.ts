import { describe, expect, test } from "vitest";
import { capable } from "@/testing/agents";
import { assistant, roundRobin } from "@/testing/components";
import { toolsOf } from "@/testing/mcp/call";
import { everything, mcpTool, mcpWorkbench, TRANSPORTS, unruly } from "@/testing/mcp/servers";
import { runTeam } from "@/testing/run-team";
import { useEnvironment } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";

/** Each round is a list of calls that the model makes at once. */
async function run(sources, rounds, options) {
  const held = sources[0].component_type === "tool" ? { tools: sources } : { workbench: sources };
  const ann = assistant("ann", capable(...rounds), { ...held, max_tool_iterations: rounds.length });
  const result = await runTeam(ann, { task: "Go.", ...options });
  const results = result.messages
    .filter(({ type }) => type === "ToolCallExecutionEvent")
    .flatMap(({ content }) => content);
  const files = result.toolResults.flatMap((outcome) => outcome.files ?? []);
  return { ...result, results, files, offered: result.modelCalls[0].request.tools };
}

const oneByOne = (...names) => names.map((name) => [[name, {}]]);
const SUM = { type: "object", properties: { a: { type: "number" }, b: { type: "number" } }, required: ["a", "b"] };

describe.each(TRANSPORTS)("the reference server over %s", (transport) => {
  test("a workbench offers its tools under their overrides, and returns text and files", async () => {
    const { params } = await everything(transport);
    const tool_overrides = { "get-sum": { name: "add", description: "Adds." } };
    const { results, offered, files } = await run(
      [mcpWorkbench(params, { tool_overrides })],
      [
        [
          ["add", { a: 2, b: 3 }],
          ["get-tiny-image", {}],
          ["get-resource-reference", { resourceType: "Blob" }],
          ["get-resource-reference", { resourceId: -1 }],
        ],
      ],
    );
    expect(offered.find(({ name }) => name === "add")).toMatchObject({ description: "Adds.", parameters: SUM });
    expect(offered.map(({ name }) => name)).not.toContain("get-sum");
    expect(results.map(({ is_error }) => is_error)).toEqual([false, false, false, true]);
    expect(results[0].content).toBe("The sum of 2 and 3 is 5.");
    expect(results[1].content).toMatch(/\n\[Image: iVBOR[\w+/=]+\]\n/);
    expect(files.map(({ name }) => name).sort()).toEqual(["image-2.png", "resource-2.txt"]);
  });

  test("a single tool answers with a JSON array", async () => {
    const { params } = await everything(transport);
    const { results } = await run([mcpTool(params, "get-sum", SUM)], [[["get-sum", { a: "2", b: 3, extra: 1 }]]]);
    expect(results[0].content).toBe('[{"type": "text", "text": "The sum of 2 and 3 is 5.", "annotations": null}]');
  });
});

test("a command sees its own environment and none of ours, and its secret is redacted", async () => {
  const params = { ...(await everything("stdio")).params, env: { API_KEY: "${CHEESE}", MODE: "calm" } };
  const { results } = await run([mcpWorkbench(params)], oneByOne("get-env"), {
    environment: { CHEESE: "canary-4711" },
  });
  const seen = JSON.parse(results[0].content);
  expect(process.env.VITEST).toBeDefined();
  expect(seen).not.toHaveProperty("VITEST");
  expect(seen).toMatchObject({
    MODE: "calm",
    PATH: process.env.PATH,
    API_KEY: expect.not.stringMatching(/canary|CHEESE\}/),
  });
});

test("a secret in a command's arguments is filled in, and redacted from its errors", async () => {
  const args = ["-e", "console.error(process.argv[1].length, process.argv[1])", "key=${CHEESE}"];
  const { list } = toolsOf(mcpWorkbench({ command: process.execPath, args }), {
    environment: { CHEESE: "canary-4711" },
  });
  await expect(list()).rejects.toThrow(/\n15 key=\[redacted\]$/);
});

test("a command is given the proxy without showing its password, unless it has its own", async () => {
  useEnvironment({ HTTP_PROXY: "http://ann:canary-4711@proxy.test:8080" });
  const params = { ...(await everything("stdio")).params, env: { HTTPS_PROXY: "http://own.test" } };
  const seen = JSON.parse((await toolsOf(mcpWorkbench(params)).call("get-env")).content);
  expect(seen).toMatchObject({ http_proxy: "http://[redacted]@proxy.test:8080", HTTPS_PROXY: "http://own.test" });
  expect(seen).not.toHaveProperty("https_proxy");
});

test("agents and single tools with the same params share one child, which ends with its own children", async () => {
  const server = unruly();
  const asks = () => capable([["pid", {}]]);
  const { toolResults } = await runTeam(
    roundRobin(
      [
        assistant("ann", asks(), { workbench: [mcpWorkbench(server.params)] }),
        assistant("bob", asks(), { tools: [mcpTool({ ...server.params, read_timeout_seconds: 19 }, "pid")] }),
      ],
      { max_turns: 2 },
    ),
    { task: "Go." },
  );
  expect(JSON.parse(toolResults[1].content)[0].text).toBe(toolResults[0].content);
  expect(server.starts()).toBe(1);
  await expect.poll(server.survivors).toEqual([]);
});

test("a server that dies is that call's error, and the next calls start one more", async () => {
  const server = unruly({ env: { API_KEY: "${CHEESE}" } });
  const rounds = [
    ...oneByOne("crash"),
    [
      ["pid", {}],
      ["structured", {}],
    ],
  ];
  const { results, notices } = await run([mcpWorkbench(server.params)], rounds, {
    environment: { CHEESE: "canary-4711" },
  });
  expect(results[0]).toMatchObject({ is_error: true, content: expect.stringMatching(/status 3.*Out of cheese/s) });
  expect(results[0].content).not.toContain("canary");
  expect(results.slice(1).map(({ content }) => content)).toEqual([expect.stringMatching(/^\d+$/), '{"count":1}']);
  expect([server.starts(), notices.length]).toEqual([2, 1]);
  await expect.poll(server.survivors).toEqual([]);
});

test.each([
  ["ignore", "keeps a server that still answers", 1],
  ["freeze", "replaces a server that hangs", 2],
])("a call to %s times out, and %s", async (name, _, starts) => {
  const server = unruly();
  const tools = [mcpTool({ ...server.params, read_timeout_seconds: 0.1 }, name), mcpTool(server.params, "pid")];
  const { results } = await run(tools, oneByOne(name, "pid"));
  expect(results).toMatchObject([
    { is_error: true, content: expect.stringContaining("raise its read_timeout_seconds") },
    { is_error: false },
  ]);
  expect(server.starts()).toBe(starts);
});

test("arguments that fit go untouched, others are coerced or never sent, and big images stay out of the text", async () => {
  const calls = [{ count: 2 }, { count: "2" }, { count: "many" }].map((args) => ["args.echo", args]);
  const { results, offered, files } = await run([mcpWorkbench(unruly().params)], [[...calls, ["photo", {}]]]);
  expect(offered[1]).toMatchObject({ name: "args.echo", parameters: { $defs: { Count: { type: "integer" } } } });
  expect(results.map(({ content }) => content)).toEqual([
    '{"count":2}',
    '{"count":2,"unit":"kg"}',
    expect.stringMatching(/^The arguments do not fit the tool:\ncount: /),
    "[Image: attached as image-1.jpg]",
  ]);
  expect(files).toEqual([{ name: "image-1.jpg", mediaType: "image/jpeg", data: "QUJD".repeat(10_000) }]);
});

test.each([
  [{ command: "/nowhere/teamwright-test-server" }, /not installed, or not on the PATH/],
  [{ cwd: "/nowhere" }, /its folder \/nowhere does not exist/],
  [{ args: ["-e", "console.error('Set DATA_DIR first'); process.exit(2)"] }, /status 2.*Set DATA_DIR first/s],
])("a failure to start is explained: %j", async (fields, explanation) => {
  await expect(run([mcpWorkbench(unruly(fields).params)], oneByOne("pid"))).rejects.toThrow(explanation);
});

test("a list of tools that is past its limit fails the run, by the limit's name", async () => {
  useEnvironment({ TEAMWRIGHT_MAX_TOOL_LIST_CHARACTERS: "100" });
  await expect(run([mcpWorkbench(unruly().params)], oneByOne("pid"))).rejects.toThrow("TOOL_LIST_CHARACTERS");
});

describe.each(["StreamableHttpServerParams", "SseServerParams"])("%s", (type) => {
  const connect = (url) =>
    run([mcpWorkbench({ type, url, headers: { Authorization: "Bearer ${KEY}" } })], oneByOne("echo"), {
      environment: { KEY: "canary-4711" },
    });

  test("the secret is sent in its header, and a refusal points at it", async () => {
    const server = await startWebServer((_, response) => response.writeHead(401).end());
    await expect(connect(server.origin)).rejects.toThrow(/status 401\); check the key in its headers/);
    expect(server.requests[0].headers.authorization).toBe("Bearer canary-4711");
  });

  test("a secret in the address is filled in", async () => {
    const server = await startWebServer((_, response) => response.writeHead(500).end());
    await expect(connect(`${server.origin}/s/\${KEY}?again=\${KEY}`)).rejects.toThrow("status 500");
    expect(server.requests[0].url).toBe("/s/canary-4711?again=canary-4711");
  });

  test("a refusal that names OAuth metadata asks for a sign-in", async () => {
    const { origin } = await startWebServer(({ headers }, response) =>
      response.writeHead(401, { "www-authenticate": `Bearer resource_metadata="http://${headers.host}/about"` }).end(),
    );
    await expect(toolsOf(mcpWorkbench({ type, url: origin })).list()).rejects.toMatchObject({
      code: "sign_in_required",
    });
  });

  test("a redirect does not take the secret to another origin", async () => {
    const other = await startWebServer((_, response) => response.end());
    const server = await startWebServer((_, response) => response.writeHead(307, { location: other.origin }).end());
    await expect(connect(server.origin)).rejects.toThrow("cannot be reached");
    expect(other.connections).toBe(0);
  });
});
