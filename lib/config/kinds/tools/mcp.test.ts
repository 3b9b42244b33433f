import { expect, test } from "vitest";
import { formatPath } from "@/lib/base/json";
import { scripted } from "@/testing/components";
import { mcpTool, mcpWorkbench } from "@/testing/mcp/servers";
import { consentItemId, consentItemsOf, describeConsentItem, endpointConsent } from "../../consent/consent";
import { exportComponent, undoExport } from "../../io/export";
import { mcpToolParameters } from "../../schema/mcp-tool-schema";
import { diagnose } from "../../validate/diagnostics";

const problems = (component) =>
  diagnose(component, ["workbench", "tool"]).map(
    ({ severity, path, message }) => `${severity} ${formatPath(path)}: ${message}`,
  );

test("a command needs consent, and so does each secret that it gets", () => {
  const env = { MODE: "calm", API_KEY: "${NOTES_KEY}", NODE_OPTIONS: "--require hook" };
  const bench = mcpWorkbench({ command: "npx", args: ["-y", "notes", "My files"], cwd: "/srv", env });
  expect(consentItemsOf(bench).map(describeConsentItem)).toEqual([
    'run this command outside the sandbox: npx -y notes "My files" (in /srv, with API_KEY, MODE, NODE_OPTIONS="--require hook")',
    'give your secret NOTES_KEY to the command npx -y notes "My files"',
  ]);
  expect(endpointConsent(bench)).toEqual([]);
});

test("commands that differ only in where their words end need separate consent", () => {
  const idOf = (args) => consentItemId(consentItemsOf(mcpWorkbench({ command: "serve", args }))[0]);
  expect(new Set([["a b"], ["a", "b"], ['"a b"'], ["a", "b", ""]].map(idOf)).size).toBe(4);
});

test("an address is an endpoint, and a secret in its headers needs consent", () => {
  const params = {
    type: "SseServerParams",
    url: "https://notes.test/sse",
    headers: { Authorization: "Bearer ${KEY}" },
  };
  expect(consentItemsOf(mcpTool(params, "read")).map(consentItemId)).toEqual([
    "contact https://notes.test",
    "send KEY https://notes.test",
  ]);
});

test("nulls, numbers in text and a missing type are read", () => {
  expect(problems(mcpWorkbench({ command: "serve", env: null, cwd: null, read_timeout_seconds: "60" }))).toEqual([]);
  expect(problems(mcpWorkbench({ type: null, url: "https://notes.test/sse", headers: null }))).toEqual([]);
});

test.each([
  [mcpWorkbench({}), /^error config.server_params.command: .*is missing/],
  [mcpWorkbench({ type: "Pigeon" }), /^error config.server_params.type: .*StdioServerParams/],
  [mcpWorkbench({ url: "notes.test" }), /^error config.server_params.url: .*full address/],
  [mcpWorkbench({ url: "https://me:hush@notes.test" }), /^error config.server_params.url: .*Authorization header/],
  [
    mcpWorkbench({ command: "serve" }, { model_client: scripted("Hello.") }),
    /^warning config.model_client: .*sampling/,
  ],
  [
    mcpWorkbench({ command: "serve" }, { tool_overrides: { a: { name: "c" }, b: { name: "c" } } }),
    /^error .*Two tools/,
  ],
])("problem %# is named", (component, problem) => {
  expect(problems(component)).toEqual([expect.stringMatching(problem)]);
});

test("export adds the type and moves the secret aside, and import takes both back", () => {
  const bench = mcpWorkbench({ url: "https://notes.test/sse", headers: { "X-Key": "${KEY}", Accept: "text/plain" } });
  const { component } = exportComponent(bench);
  expect(component.config.server_params).toEqual({
    type: "SseServerParams",
    url: "https://notes.test/sse",
    headers: { Accept: "text/plain" },
  });
  expect(undoExport(component)).toEqual(bench);
});

test("a single tool's references are written out, except in a type that holds itself", () => {
  const node = { $ref: "#/$defs/Node" };
  const $defs = { Node: { type: "object", properties: { children: { type: "array", items: node } } } };
  const parameters = mcpToolParameters({ properties: { tree: node }, required: ["tree"], $defs });
  expect(parameters.properties.tree.properties.children.anyOf[0].items).toEqual(node);
  expect(parameters.$defs).toHaveProperty("Node");
});
