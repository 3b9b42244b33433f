import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { consentItemId } from "@/lib/config/consent/consent";
import { assistant, calculator, component, httpTool, person, roundRobin, scripted, step } from "@/testing/components";
import { mcpWorkbench, unruly } from "@/testing/mcp/servers";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";

const TOOL = ["config", "tools", 0];
const BENCH = ["config", "workbench", 0];
const askingFirst = (tool) => ({ ...tool, teamwright: { approval: true } });

async function trying(team, grant?) {
  const { studio, teamId, appdir } = await studioWith(team, grant);
  async function attempt(trial, signal = new AbortController().signal) {
    const events = [];
    await studio.trials.run(teamId, trial, { signal, send: (event) => events.push(event) });
    return events;
  }
  const sessions = join(appdir, "sessions");
  return { studio, teamId, attempt, folders: () => (existsSync(sessions) ? readdirSync(sessions) : []) };
}

test("a Python tool is described and called, though its agent has no model yet", { timeout: 90_000 }, async () => {
  const source_code = "def double(n: int) -> int:\n    return n * 2\n";
  const tool = askingFirst(component("autogen_core.tools.FunctionTool", "tool", { source_code }));
  const { attempt, folders } = await trying(assistant("ann", undefined, { tools: [tool] }));
  expect(await attempt({ path: TOOL, call: { name: "double", arguments: { n: 21 } } })).toMatchObject([
    { type: "tools", tools: [{ name: "double", parameters: { properties: { n: { type: "integer" } } } }] },
    { type: "result", content: "42", isError: false },
  ]);
  expect(folders()).toEqual([]);
});

test("a command waits for consent, has its key redacted, and is ended when cancelled", {
  timeout: 90_000,
}, async () => {
  const server = unruly({ env: { API_KEY: "canary-in-the-environment" } });
  const team = assistant("ann", scripted("Hi."), { workbench: [mcpWorkbench(server.params)] });
  const { studio, teamId, attempt } = await trying(team, "nothing");
  const [review, ...rest] = await attempt({ path: BENCH });
  expect([review.permits[0].action, rest, server.starts()]).toEqual(["run_command", [], 0]);

  await studio.teams.allow(teamId, review.permits.map(consentItemId));
  const crashed = JSON.stringify(await attempt({ path: BENCH, call: { name: "crash", arguments: {} } }));
  expect(crashed).toContain("The key was [redacted]");

  const cancel = new AbortController();
  const hanging = attempt({ path: BENCH, call: { name: "ignore", arguments: {} } }, cancel.signal);
  await expect.poll(server.starts, { timeout: 30_000 }).toBe(2);
  cancel.abort();
  await expect(hanging).rejects.toThrow(/abort/);
  expect(server.survivors()).toEqual([]);
});

test("an agent answers alone, and its tool that asks first is not run", async () => {
  const shop = await startModelServer();
  onTestFinished(shop.close);
  const model = scripted([["order", { item: "tea" }]], "I may not order.");
  const ann = assistant("ann", model, { tools: [askingFirst(httpTool(shop.port))], reflect_on_tool_use: true });
  const { attempt } = await trying(roundRobin([person(), ann]));
  const events = await attempt({ path: ["config", "participants", 1], task: "Tea." });
  expect(events).toContainEqual({ type: "notice", text: expect.stringContaining("order asks before each call") });
  expect(events.at(-1).message.content).toBe("I may not order.");
  expect(shop.toolRequests).toEqual([]);
});

test("a TypeScript function and an OpenAPI service are listed and called", { timeout: 90_000 }, async () => {
  const shop = await startModelServer(undefined, () => "In stock.");
  onTestFinished(shop.close);
  const source_code = "export default function twice(input: { n: number }) { return input.n * 2; }";
  const spec = { openapi: "3.0.0", paths: { "/stock": { get: { operationId: "stock" } } } };
  const workbench = [
    component("autogen_core.tools.StaticWorkbench", "workbench", {
      tools: [component("teamwright.tools.TypeScriptFunction", "tool", { source_code })],
    }),
    component("teamwright.tools.OpenApiWorkbench", "workbench", { spec, base_url: `http://127.0.0.1:${shop.port}` }),
  ];
  const { attempt } = await trying(assistant("ann", scripted("Hi."), { workbench }));
  expect(await attempt({ path: [...BENCH, ...TOOL], call: { name: "twice", arguments: { n: 4 } } })).toMatchObject([
    { tools: [{ name: "twice" }] },
    { content: "8" },
  ]);
  expect(await attempt({ path: ["config", "workbench", 1], call: { name: "stock", arguments: {} } })).toMatchObject([
    { tools: [{ name: "stock" }] },
    { content: expect.stringContaining("In stock.") },
  ]);
});

test("what cannot be tried says why", async () => {
  const { attempt } = await trying(assistant("ann", undefined, { tools: [calculator()] }));
  await expect(attempt({ path: BENCH })).rejects.toThrow("nothing at config.workbench[0]");
  await expect(attempt({ path: [], task: "Hi." })).rejects.toThrow("needs a model");
  const [, result] = await attempt({ path: TOOL, call: { name: "calculator", arguments: {} } });
  expect(result).toMatchObject({ isError: true, content: expect.stringContaining("expression") });
});

test("a step is tried with the team's modules and only the values that it needs", { timeout: 90_000 }, async () => {
  const source_code = "import rates\ndef tax(net: int, who: str): return f'{who}: {net * rates.VAT}'";
  const tool = askingFirst(component("autogen_core.tools.FunctionTool", "tool", { source_code }));
  const levy = step("levy", tool, { net: "{{agents.ann.total}}", who: "{{inputs.customer}}" });
  const properties = { customer: { type: "string" }, unused: { type: "string" } };
  const inputs = { type: "object", properties, required: ["customer", "unused"] };
  const { studio } = await studioWith(roundRobin([person()]));
  const team = { ...roundRobin([person("ann"), levy]), teamwright: { inputs, modules: { rates: "VAT = 2" } } };
  const { id } = (await studio.teams.import(team, "nothing")).team;

  const events = [];
  const watch = { signal: new AbortController().signal, send: (event) => events.push(event) };
  const trial = { path: ["config", "participants", 1], task: "Go.", agents: { ann: '{"total": 21}' } };
  await expect(studio.trials.run(id, trial, watch)).rejects.toThrow("The input “customer” is missing");
  await studio.trials.run(id, { ...trial, inputs: { customer: "c-7" } }, watch);
  expect(events.at(-1).message).toMatchObject({ source: "levy", content: "c-7: 42" });
});
