import { type StaticWorkbenchConfig, staticStreamWorkbench, staticWorkbench } from "@/lib/config/kinds/workbenches";
import { type Builder, implement } from "../builder";
import type { Tool, Workbench } from "../contracts";

function overridden(tool: Tool, overrides: StaticWorkbenchConfig["tool_overrides"]): Tool {
  const { schema } = tool;
  const { name, description } = overrides[schema.name] ?? {};
  if (!Object.hasOwn(overrides, schema.name)) return tool;
  return { ...tool, schema: { ...schema, name: name || schema.name, description: description ?? schema.description } };
}

/** What an agent or a team says while it works as a tool stays out of the conversation. */
function silenced(tool: Tool): Tool {
  return { ...tool, invoke: (invocation, scope) => tool.invoke({ ...invocation, isSilent: true }, scope.hidden()) };
}

function buildTools(config: StaticWorkbenchConfig, builder: Builder): Tool[] {
  return config.tools.map((tool) => overridden(builder.tool(tool), config.tool_overrides));
}

function workbenchOf(tools: Tool[]): Workbench {
  return { listTools: async () => tools };
}

export const workbenches = [
  implement(staticWorkbench, (config, builder) => workbenchOf(buildTools(config, builder).map(silenced))),
  implement(staticStreamWorkbench, (config, builder) => workbenchOf(buildTools(config, builder))),
];
