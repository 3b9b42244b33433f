import { expect, onTestFinished, test } from "vitest";
import { toolParameters } from "@/lib/config/schema/pydantic-schema";
import { capable } from "@/testing/agents";
import { assistant, httpTool } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { runTeam } from "@/testing/run-team";

async function call(fields, args) {
  const server = await startModelServer();
  onTestFinished(server.close);
  const ann = assistant("ann", capable([["order", args]]), { tools: [httpTool(server.port, fields)] });
  const { messages } = await runTeam(ann, { task: "Go." });
  return { request: server.toolRequests[0], result: messages.at(-1).results[0] };
}

const optional = { type: "object", properties: { item: { type: "string" }, note: { type: "string" } } };

test.each([{ item: "tea" }, { item: "tea", note: null }])(
  "an optional argument that is left out is not sent: %j",
  async (args) => {
    expect((await call({ method: "GET", json_schema: optional }, args)).request.url).toBe("/order?item=tea");
    expect((await call({ json_schema: optional }, args)).request.body).toBe('{"item":"tea"}');
  },
);

test("a time limit too long for a timer is not taken for none at all", async () => {
  expect((await call({ json_schema: optional, timeout: 1e9 }, { item: "tea" })).result.is_error).toBe(false);
});

test("a null that the schema allows is sent", async () => {
  const json_schema = { type: "object", properties: { note: { type: ["string", "null"] } } };
  expect((await call({ method: "PATCH", json_schema }, { note: null })).request.body).toBe('{"note":null}');
});

test("an argument stays within its segment of the path", async () => {
  const { request } = await call({ method: "GET", path: "/order/{item}" }, { item: "a/b?c#d" });
  expect(request.url).toBe("/order/a%2Fb%3Fc%23d");
});

test("a type that holds itself is coerced and checked at every depth", async () => {
  const node = { $ref: "#/$defs/Node" };
  const Node = { type: "object", properties: { size: { type: "integer" }, next: node } };
  const json_schema = { type: "object", properties: { tree: node }, $defs: { Node } };
  const tree = (size) => ({ tree: { next: { next: { size } } } });
  expect((await call({ json_schema }, tree("2"))).request.body).toBe(JSON.stringify(tree(2)));
  expect((await call({ json_schema }, tree("big"))).result).toMatchObject({
    is_error: true,
    content: expect.stringContaining("tree/next/next/size"),
  });
});

test("references that double at every level give a schema of bounded size", () => {
  const level = (index) => ({ $ref: `#/$defs/L${index}` });
  const levels = Array.from({ length: 40 }, (_, index) => [
    `L${index}`,
    { type: "object", properties: { left: level(index + 1), right: level(index + 1) } },
  ]);
  const schema = { properties: { top: level(0) }, $defs: { ...Object.fromEntries(levels), L40: { type: "string" } } };
  expect(JSON.stringify(toolParameters(schema)).length).toBeLessThan(100_000);
});
