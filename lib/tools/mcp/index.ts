import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { TeamwrightError } from "@/lib/config/errors";
import { getAt, type JsonObject } from "@/lib/config/json";
import { pick, schemaFields } from "@/lib/config/json-schema";
import { type McpToolKind, mcpWorkbench, nameForModel } from "@/lib/config/kinds/mcp";
import type { ToolSchema } from "@/lib/config/messages";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter } from "../adapter";
import { fitArguments } from "./arguments";
import { singleToolOutput, workbenchOutput } from "./content";
import { withServer } from "./shared-server";

/** AutoGen's shape, with the definitions that it drops although the properties refer to them. */
function schemaOf({ name, description = "", inputSchema }: Tool, overrides: JsonObject): ToolSchema {
  const input = inputSchema as JsonObject;
  const { properties = {}, required = [], additionalProperties = false } = input;
  return {
    name: getAt(overrides, [name, "name"]) ? name : nameForModel(name),
    description,
    parameters: {
      type: "object",
      properties,
      required,
      additionalProperties,
      ...pick(input, ["$defs", "definitions"]),
    },
    checksOwnArguments: true,
  };
}

export const mcpWorkbenchAdapter: ToolAdapter = {
  async list(context) {
    const { server_params, tool_overrides } = configOf(mcpWorkbench, context.tool);
    const tools = await withServer(server_params, context, (server, patience) => server.listTools(patience));
    return tools.map((tool) => schemaOf(tool, tool_overrides));
  },

  call(name, args, context) {
    return withServer(configOf(mcpWorkbench, context.tool).server_params, context, async (server, patience) => {
      const tools = await server.knownTools(patience);
      const tool = tools.find((own) => own.name === name) ?? tools.find((own) => nameForModel(own.name) === name);
      if (!tool) throw new TeamwrightError("not_found", `The MCP server no longer offers ${name}; use another tool.`);
      const fitted = fitArguments(args, tool.inputSchema as JsonObject);
      return workbenchOutput(await server.callTool(tool.name, fitted, patience));
    });
  },
};

export function mcpToolAdapter(kind: McpToolKind): ToolAdapter {
  return {
    async call(_name, args, context) {
      const { server_params, tool } = configOf(kind, context.tool);
      const { inputSchema } = tool;
      const names = schemaFields(inputSchema, inputSchema).map(({ name }) => name);
      const fitted = fitArguments(pick(args, names), inputSchema);
      return singleToolOutput(
        await withServer(server_params, context, (server, patience) => server.callTool(tool.name, fitted, patience)),
      );
    },
  };
}
