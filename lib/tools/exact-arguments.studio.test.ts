// A 64-bit id through each kind of tool, an approval, a restart and a structured reply.
import { expect, test } from "vitest";
import { z } from "zod";
import { readArguments } from "@/lib/engine/tools/arguments";
import { defineTool } from "@/lib/plugins/tool";
import { editableText, withText } from "@/lib/protocol/message-edit";
import { emitMessage } from "@/lib/runs/journal/effects/message";
import { callTool } from "@/lib/runs/journal/effects/tool";
import { capable, outputFormat, sentBy } from "@/testing/agents";
import { caller, callTools } from "@/testing/call-tool";
import { assistant, component, httpTool, roundRobin } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { runTeam } from "@/testing/run-team";
import { startWebServer } from "@/testing/web-server";

const ID = "7301958264410937351";
const NEXT = "7301958264410937352";
const integer = { type: "integer" };
const json_schema = { type: "object", properties: { id: integer, more: { type: "array", items: integer } } };
const serve = (body = "") => startWebServer((_request, response) => response.end(body));

test("schema checks keep the digits, and tell neighbours apart", () => {
  const schema = {
    type: "object",
    properties: { ids: { type: "array", uniqueItems: true, items: { ...integer, minimum: 1 } } },
  };
  expect(readArguments(`{"ids": [${ID}, "${NEXT}", ${ID}]}`, schema)).toEqual({
    arguments: { ids: [ID, NEXT] },
    exactArguments: `{"ids":[${ID},${NEXT}]}`,
  });
  expect(readArguments(`{"ids": [-${ID}]}`, schema)).toHaveProperty("problem");
});

test.each([
  ["GET", `/${ID}?more=-${NEXT}`, ""],
  ["POST", `/${ID}`, `{"more":[-${NEXT}]}`],
])("an HTTP tool sends them with %s, after an approval and a restart", async (method, url, body) => {
  const server = await serve();
  const tool = { ...httpTool(server.port, { method, path: "/{id}", json_schema }), teamwright: { approval: true } };
  const session = await studioWith(caller(tool, [["order", `{"id": ${ID}, "more": [-${NEXT}]}`]]));
  const run = await session.start("Go.");
  expect((await session.until(run, "waiting")).pending[0].tool.arguments).toEqual({ id: ID, more: [`-${NEXT}`] });
  await session.restart();
  await session.studio.runs.answer(run, { approve: true });
  await session.until(run, "completed");
  expect(server.requests).toMatchObject([{ url, body }]);
});

test("OpenAPI sends them in every place", async () => {
  const server = await serve();
  const parameters = ["path", "query", "header"].map((place) => ({ name: place, in: place, schema: integer }));
  const requestBody = { content: { "application/json": { schema: json_schema } } };
  const spec = { openapi: "3.1.0", paths: { "/{path}": { put: { operationId: "act", parameters, requestBody } } } };
  const api = component("teamwright.tools.OpenApiWorkbench", "workbench", { spec, base_url: server.origin });
  await callTools(api, [["act", `{"path": ${ID}, "query": ${ID}, "header": ${ID}, "body": {"id": ${ID}}}`]]);
  expect(server.requests).toMatchObject([{ url: `/${ID}?query=${ID}`, headers: { header: ID }, body: `{"id":${ID}}` }]);
});

test("TypeScript gets a bigint where it declares one or a number would lose digits", async () => {
  const source_code = `function f(input: { id: number; small: bigint; mass: number }) {
    return { next: input.small + 1n, half: input.mass / 2, id: input.id, text: JSON.stringify([input.id]) };
  }`;
  const tool = component("teamwright.tools.TypeScriptFunction", "tool", { name: "f", source_code });
  const { results } = await callTools(tool, [["f", `{"id": ${ID}, "small": 1, "mass": 6${"0".repeat(24)}}`]]);
  expect(results[0].content).toBe(`{"next":2,"half":3e+24,"id":${ID},"text":"[${ID}]"}`);
});

test("TypeScript keeps them in JSON that it fetches", async () => {
  const server = await serve(`{"id":${ID},"note":"${ID}"}`);
  const source_code = `async function f() { return (await fetch("${server.origin}")).json(); }`;
  const tool = component("teamwright.tools.TypeScriptFunction", "tool", { name: "f", source_code });
  const environment = { TEAMWRIGHT_ALLOW_HOSTS: server.host };
  const { results } = await callTools({ ...tool, teamwright: { grants: { network: true } } }, [["f", {}]], {
    environment,
  });
  expect(results[0].content).toBe(`{"id":${ID},"note":"${ID}"}`);
});

test("Python gets and returns them", async () => {
  const config = {
    name: "f",
    description: "",
    source_code: "def f(id: int) -> dict:\n    return {'next': id + 1}",
    global_imports: [],
  };
  const { results } = await callTools(component("autogen_core.tools.FunctionTool", "tool", config), [
    ["f", `{"id": ${ID}}`],
  ]);
  expect(results[0].content).toContain(NEXT);
});

test.each([undefined, {}])("a plugin's tool with the state %j takes and returns a bigint", async (state) => {
  const provider = `example.Next${state ? "WithState" : ""}`;
  defineTool({
    provider,
    name: "next",
    description: "",
    state,
    parameters: z.object({ id: z.bigint() }),
    run: ({ id }) => ({ id: id + 1n }),
  }).install();
  const { results } = await callTools(component(provider, "tool"), [
    ["next", `{"id": ${ID}}`],
    ["next", { id: 1 }],
  ]);
  expect(results.map(({ content }) => content)).toEqual([`{"id":${NEXT}}`, '{"id":2}']);
});

test("a structured reply keeps them for the next agent, and through an edit", async () => {
  const structured_message_factory = outputFormat({ type: "object", properties: { id: integer }, required: ["id"] });
  const ann = assistant("ann", capable(`{"id": ${ID}}`), { structured_message_factory });
  const run = await runTeam(roundRobin([ann, assistant("bob", capable("Seen."))]), { task: "Go." });
  expect(sentBy("bob", run)[0].at(-1)).toBe(`{"id":${ID}}`);
  const message = run.messages[1];
  expect(message.content).toEqual({ id: ID });
  expect(editableText(withText(message, `{"id": ${NEXT}}`))).toBe(`{\n  "id": ${NEXT}\n}`);
  expect(editableText(withText(message, '{"id": 1}'))).toBe('{\n  "id": 1\n}');
});

test("a record with rounded integers still replays, and one with other digits does not", async () => {
  const replaying = (...events) => ({ journal: { replay: () => ({ event: events.shift() }), isSettled: () => false } });
  const call = { key: "k", name: "f", callId: "c", arguments: { id: ID }, writtenArguments: `{"id":${ID}}` };
  const recordOf = (id) =>
    replaying(
      { type: "ToolCallStarted", tool: { name: "f", call_id: "c", arguments: { id } } },
      { type: "ToolCallFinished", content: "done", is_error: false },
    );
  expect(await callTool(recordOf(Number(ID)), call)).toMatchObject({ content: "done" });
  await expect(callTool(recordOf(NEXT), call)).rejects.toThrow("no longer matches");

  const recorded = { type: "StructuredMessage[A]", content: { id: Number(ID) } };
  const draft = { ...recorded, content: { id: ID }, teamwright: { json: `{"id":${ID}}` } };
  expect(emitMessage(replaying(recorded), { key: "k", draft })).toBe(recorded);
});
