import { describe, expect, test } from "vitest";
import { toolsOf } from "@/testing/mcp/call";
import { mcpTool, mcpWorkbench, RAW_TRANSPORTS, raw } from "@/testing/mcp/servers";

const result = (value) => `"result":${JSON.stringify(value)}`;
const text = (words) => ({ type: "text", text: words });
const listing = (...tools) => ({ "tools/list": result({ tools, nextCursor: null, _meta: null }) });
const fields = (name, type = "string") => ({ type: "object", properties: { [name]: { type } }, required: [name] });
const [ID, NEXT] = ["7301958264410937351", "7301958264410937352"];

async function open(answers, transport = "JSON over HTTP") {
  return toolsOf(mcpWorkbench(await raw(transport, answers)));
}

describe.each(RAW_TRANSPORTS)("over %s", (transport) => {
  test("long integers keep their digits, out and back", async () => {
    const id = { type: "integer" };
    const properties = { id, more: { type: "array", items: id, uniqueItems: true }, note: { type: "string" } };
    const { call } = await open(
      {
        ...listing({ name: "repeat", inputSchema: { properties } }, { name: "find" }),
        find: `"result":{"content":[{"type":"text","text":"Found"}],"structuredContent":{"ids":[${ID},-${NEXT}]}}`,
      },
      transport,
    );
    const sent = `{"id":${ID},"more":[${ID},${NEXT}],"note":"${ID}"}`;
    expect((await call("repeat", sent)).content).toContain(`"arguments":${sent}`);
    expect((await call("repeat", sent.replace(ID, `"${ID}"`))).content).toContain(`"arguments":${sent}`);
    expect((await call("find")).content).toBe(`Found\n{"ids":[${ID},-${NEXT}]}`);
  });

  test("nulls in a greeting, a listing and a result are passed over", async () => {
    const hello = { protocolVersion: "2024-11-05", capabilities: { tools: null, logging: null }, instructions: null };
    const block = { ...text("Calm"), annotations: null, _meta: null };
    const { call } = await open(
      {
        initialize: result(hello),
        ...listing({ name: "sea", description: null, inputSchema: null, annotations: null }),
        sea: `"error":null,"took":3,${result({ content: [block], structuredContent: null, isError: null, _meta: null })}`,
      },
      transport,
    );
    expect(await call("sea")).toEqual({ content: "Calm", isError: false });
  });
});

test("every tool that has a name is offered under it, with all that its schema says", async () => {
  const union = { anyOf: [fields("postcode"), { $ref: "#/$defs/Town" }], $defs: { Town: fields("town") } };
  const nulls = { required: null, properties: { any: true, size: { maximum: null, default: null, required: true } } };
  const { list, notices } = await open(
    listing(
      { name: "查看", inputSchema: JSON.stringify(fields("id")), outputSchema: { type: ["null", "array"] } },
      { name: "删除", description: 7, inputSchema: nulls, icons: "none" },
      { name: "files.find", inputSchema: union },
      { name: "查看", description: "Again." },
      { description: "No name." },
      null,
    ),
  );
  const plain = { type: "object", required: [], additionalProperties: false };
  expect((await list()).map(({ name, parameters }) => [name, parameters])).toEqual([
    ["查看", { ...plain, ...fields("id") }],
    ["删除", { ...plain, properties: { any: {}, size: { default: null } } }],
    ["files.find", { type: "object", ...union }],
  ]);
  expect(notices).toEqual([expect.stringContaining("a tool without a name")]);
});

test("a tool is still known by the name that an override or an earlier release gave it", async () => {
  const params = await raw("JSON over HTTP", { ...listing({ name: "files.read" }), "files.read": result("Read") });
  const { list, call } = toolsOf(mcpWorkbench(params, { tool_overrides: { files_read: { name: "read" } } }));
  expect((await list())[0].name).toBe("files_read");
  expect((await call("files_read")).content).toBe("Read");
});

test.each([
  ["a union", { anyOf: [fields("town"), fields("code", "integer")] }],
  ["a reference", { $ref: "#/$defs/In", $defs: { In: { properties: { code: { type: "integer" } } } } }],
  ["an intersection", { allOf: [fields("code", "integer")] }],
])("arguments are coerced and checked against %s at the top", async (_, inputSchema) => {
  const params = await raw("JSON over HTTP", listing({ name: "repeat", inputSchema }));
  for (const source of [mcpWorkbench(params), mcpTool(params, "repeat", inputSchema)]) {
    const { call } = toolsOf(source);
    expect((await call("repeat", '{"code":"29"}')).content.replaceAll("\\", "")).toContain('"arguments":{"code":29}');
    expect((await call("repeat", '{"code":"far"}')).content).toMatch(/^The arguments do not fit.*code: /s);
  }
});

test.each([
  ["data beside a summary", { content: [text("2 rows")], structuredContent: { a: 1 } }, '2 rows\n{"a":1}'],
  ["data that is no object", { content: [text("Count")], structuredContent: 0 }, "Count\n0"],
  ["data alone", { structuredContent: [1] }, "[1]"],
  [
    "data that is repeated",
    { content: [text('{"b": 2, "a": 1}')], structuredContent: { a: 1, b: 2 } },
    '{"b": 2, "a": 1}',
  ],
  ["wrapped text", { content: [text("Calm")], structuredContent: { result: "Calm" } }, "Calm"],
  ["a wrapped list", { content: [text("a"), text("2")], structuredContent: { result: ["a", 2] } }, "a\n2"],
  ["content that is no list", { content: "Calm" }, "Calm"],
  ["blocks without a type", { content: [{ text: "Calm" }, null, "sea"] }, "Calm\nsea"],
  ["a bad annotation", { content: [{ ...text("Calm"), annotations: { priority: 9 } }] }, "Calm"],
  [
    "a block of an unknown type",
    { content: [{ type: "json", json: [1] }, text("Calm")] },
    '{"type":"json","json":[1]}\nCalm',
  ],
  ["text that is an object", { content: [text({ a: 1 })] }, '{"type":"text","text":{"a":1}}'],
  ["an image without its type", { content: [{ type: "image", data: "QUJD", mimeType: null }] }, "[Image: QUJD]"],
  ["nothing", null, ""],
])("a result with %s is read", async (_, answer, expected) => {
  const { call } = await open({ ...listing({ name: "odd", outputSchema: fields("absent") }), odd: result(answer) });
  expect(await call("odd")).toMatchObject({ content: expected, isError: false });
});

test.each([
  ['"result":null,"error":{"code":"E42","message":"No berth"}'],
  ['"error":"No berth"'],
  [result({ content: [text("No berth")], isError: true })],
])("the failure %s is an error in the server's words", async (odd) => {
  const { call } = await open({ ...listing({ name: "odd" }), odd });
  expect(await call("odd")).toEqual({ content: "No berth", isError: true });
});

test("a server of the 2026-07-28 revision is read as generously", async () => {
  const { call } = await open({
    "server/discover": result({ supportedVersions: ["2026-07-28"], capabilities: { tools: {} }, instructions: null }),
    initialize: '"error":{"code":-32601,"message":"Gone"}',
    ...listing({ name: "odd", title: null, inputSchema: {} }),
    odd: result({ content: [text("Calm")], isError: null }),
  });
  expect((await call("odd")).content).toBe("Calm");
});

test("a listing that never ends is cut off with a notice", async () => {
  const { list, notices } = await open({ "tools/list": result({ tools: [{ name: "tool_$id" }], nextCursor: "$id" }) });
  expect(await list()).toHaveLength(100);
  expect(notices).toEqual([expect.stringContaining("more than 100 pages of tools, so only the first 100 tools")]);
});

test("an answer of too many values is that call's error, and the server goes on", async () => {
  const { call } = await open({
    ...listing({ name: "flood" }, { name: "find" }),
    flood: result({ content: [], structuredContent: { rows: Array(250_000).fill(0) } }),
    find: result({ content: [text("Found")] }),
  });
  const outcome = (name) => call(name).then(JSON.stringify, String);
  expect(await outcome("flood")).toContain("TEAMWRIGHT_MAX_JSON_VALUES");
  expect(await outcome("find")).toContain("Found");
});
