// The same agent, model replies and reference server, run here and in Python AutoGen.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { assistant, model } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { everything, mcpTool, mcpWorkbench } from "@/testing/mcp/servers";
import { startModelServer } from "@/testing/model-server";
import { runTeam } from "@/testing/run-team";

const PYTHON = process.env.AUTOGEN_PYTHON;

async function inPython(agent) {
  const file = temporaryFile(exportComponent(agent).component);
  const words = [join(import.meta.dirname, "oracle.py"), "run", file, "--task", "Go."];
  const env = { ...process.env, OPENAI_API_KEY: "none", PYTHONUTF8: "1" };
  return JSON.parse((await promisify(execFile)(PYTHON, words, { env })).stdout);
}

/** The server puts the time in a resource. */
function steady(text) {
  return text.replace(/\d+:\d\d:\d\d[^"]*|(?<="blob": ?")[^"]+/g, "…");
}

async function observe(run, fields, calls) {
  const server = await startModelServer(() => ({ calls }));
  onTestFinished(server.close);
  const { messages } = await run(assistant("ann", model(server.url), fields));
  const results = messages.at(-1).results.map((result) => ({ ...result, content: steady(result.content) }));
  // AutoGen announces sampling even with no model to do it, and so is offered a tool that can only fail.
  const tools = server.requests[0].tools.filter((tool) => tool.function.name !== "trigger-sampling-request");
  return { tools, results };
}

async function expectSame(fields, calls) {
  const ours = await observe((agent) => runTeam(agent, { task: "Go." }), fields, calls);
  expect(ours).toEqual(await observe(inPython, fields, calls));
}

const CALLS = [
  ["echo", { message: "Grüße 🌊" }],
  ["get-annotated-message", { messageType: "error" }],
  ["get-structured-content", { location: "Chicago" }],
  ["get-resource-reference", { resourceType: "Text" }],
  ["get-resource-reference", { resourceType: "Blob" }],
  ["get-resource-reference", { resourceId: -1 }],
];

test.skipIf(!PYTHON)("a workbench shows and answers as in AutoGen", { timeout: 120_000 }, async () => {
  const { params } = await everything("stdio");
  const tool_overrides = { "get-sum": { name: "add", description: "Adds." } };
  await expectSame({ workbench: [mcpWorkbench(params, { tool_overrides })] }, [...CALLS, ["add", { a: 1, b: 2.5 }]]);
});

test.skipIf(!PYTHON).each(["streamableHttp", "sse"])(
  "single tools over %s show and answer as in AutoGen",
  { timeout: 120_000 },
  async (transport) => {
    const { params } = await everything(transport);
    const calls = [...CALLS, ["get-tiny-image", {}], ["get-resource-links", { count: 2 }]];
    const text = { type: "string" };
    const properties = {
      message: text,
      messageType: text,
      location: text,
      resourceType: text,
      resourceId: { type: "integer" },
      count: { type: "integer", default: 3, minimum: 1, description: "How many." },
      mood: { enum: ["calm", "keen"] },
      tags: { type: "array", items: text },
      place: { type: "object", properties: { city: text }, required: ["city"] },
    };
    const names = new Set(calls.map(([name]) => name));
    await expectSame({ tools: [...names].map((name) => mcpTool(params, name, { type: "object", properties })) }, calls);
  },
);
