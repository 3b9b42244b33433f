import { z } from "zod";
import { getAt, isObject, textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { mcpToolParameters } from "../../schema/mcp-tool-schema";
import { serverCredentials } from "./mcp-secrets";
import {
  anyParams,
  checkServer,
  type ServerParams,
  serverConsentItems,
  serverEndpoint,
  serverExportNote,
  sseParams,
  stdioParams,
  streamableParams,
  summarizeServer,
  transportOf,
  withoutNulls,
} from "./mcp-server";
import { checkOverrides, toolOverridesSchema } from "./workbenches";

const SERVER = { title: "Server" };

export const mcpWorkbench = defineKind({
  provider: "autogen_ext.tools.mcp.McpWorkbench",
  type: "workbench",
  label: "MCP server",
  help: "Every tool of a Model Context Protocol server, over stdio, streamable HTTP or SSE.",
  icon: "plug",
  schema: z.object({
    server_params: anyParams.meta(SERVER),
    tool_overrides: toolOverridesSchema,
    model_client: componentSchema.optional().meta({
      title: "Model for sampling",
      description: "In Python it answers the server's own requests to a model. It is not used here.",
      slot: ["model"],
      widget: "hidden",
    }),
    host: jsonObjectSchema.optional().meta({ widget: "hidden" }),
  }),
  starter: { server_params: { type: "StreamableHttpServerParams", url: "http://localhost:3001/mcp" } },
  summary: (config) => summarizeServer(config.server_params),
  check(config, report) {
    checkServer(config.server_params, report);
    checkOverrides({ tools: [], tool_overrides: config.tool_overrides }, report);
    for (const field of ["model_client", "host"] as const) {
      if (!config[field]) continue;
      report.warning(
        [field],
        `Teamwright does not answer an MCP server's own requests (sampling, questions, roots), so “${field}” is not used and tools that need them fail or are not offered; run the team in Python if you need those.`,
      );
    }
  },
  fillForExport: ({ server_params }) =>
    isObject(server_params) ? { "server_params.type": transportOf(server_params) } : {},
  credentialFields: serverCredentials,
  endpoint: (config) => serverEndpoint(config.server_params),
  consentItems: (config) => serverConsentItems(config.server_params),
  exportNote: serverExportNote,
});

const toolSchema = z
  .object({
    name: z.string().min(1),
    description: z.string().nullish(),
    inputSchema: jsonObjectSchema.meta({ title: "Arguments", widget: "schema" }),
  })
  .meta({ title: "Tool", description: "As the server lists it." });

function defineMcpTool(className: string, transport: string, params: z.ZodType<ServerParams>) {
  return defineKind({
    provider: `autogen_ext.tools.mcp.${className}`,
    type: "tool",
    label: `MCP tool (${transport})`,
    help: "One tool of a Model Context Protocol server.",
    icon: "plug",
    schema: z.object({ server_params: z.preprocess(withoutNulls, params).meta(SERVER), tool: toolSchema }),
    summary: (config) => textOf(getAt(config, ["tool", "name"])),
    check: (config, report) => checkServer(config.server_params, report),
    credentialFields: serverCredentials,
    endpoint: (config) => serverEndpoint(config.server_params),
    consentItems: (config) => serverConsentItems(config.server_params),
    exportNote: serverExportNote,
    toolSchema: ({ tool }) => ({
      name: tool.name,
      description: tool.description ?? "",
      parameters: mcpToolParameters(tool.inputSchema),
      checksOwnArguments: true,
    }),
  });
}

export type McpToolKind = ReturnType<typeof defineMcpTool>;

/** They differ only in the transport that they take. */
export const mcpTools = [
  defineMcpTool("StdioMcpToolAdapter", "stdio", stdioParams),
  defineMcpTool("StreamableHttpMcpToolAdapter", "HTTP", streamableParams),
  defineMcpTool("SseMcpToolAdapter", "SSE", sseParams),
];

export const kinds: Kind[] = [mcpWorkbench, ...mcpTools];
