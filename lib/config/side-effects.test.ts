import { expect, test } from "vitest";
import { assistant, calculator, component, httpTool, roundRobin, scripted, step } from "@/testing/components";
import { webSurfer } from "./kinds/agents/surfers";
import { rememberTool } from "./kinds/memory/knowledge";
import { containerExecutor } from "./kinds/tools/executors";
import { pythonTool } from "./kinds/tools/python-tool";
import { mayActOnWorld, stubbedTools } from "./side-effects";

const made = (kind, config = {}) => component(kind.provider, kind.type, { ...kind.starter, ...config });
const python = (grants) => ({ ...made(pythonTool), teamwright: { grants } });
const container = (mode) => made(containerExecutor, { extra_volumes: { "/srv": { bind: "/data", mode } } });

test.each([
  ["a pure function", python({}), false],
  ["one that reads a folder", python({ folder: "/srv" }), false],
  ["one that may change it", python({ folder: "/srv", writable: true }), true],
  ["one with the network", python({ network: true }), true],
  ["a container that reads a volume", container("ro"), false],
  ["one that may change it", container("rw"), true],
  ["a GET", httpTool(1, { method: "GET" }), true],
  ["an unknown kind", component("acme.Tool", "tool"), true],
])("whether %s may act on the world", (_name, tool, expected) => {
  expect(mayActOnWorld(tool)).toBe(expected);
});

test("a team's stubbed tools are listed once each, with who has them", () => {
  const server_params = { type: "StreamableHttpServerParams", url: "http://127.0.0.1:1/mcp" };
  const workbench = [
    component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params }),
    component("autogen_core.tools.StaticWorkbench", "workbench", {
      tools: [httpTool(1), calculator(), made(rememberTool)],
    }),
  ];
  const team = roundRobin([
    assistant("ann", scripted(), { workbench }),
    step("post", httpTool(1)),
    made(webSurfer, { name: "surfer" }),
  ]);
  expect(stubbedTools(team)).toMatchObject([
    { name: expect.stringMatching(/^MCP server \(.*127\.0\.0\.1/), agents: ["ann"] },
    { name: "order", agents: ["ann", "post"], canBeLive: true },
    { name: "remember", canBeLive: false },
    { name: "surfer" },
  ]);
});
