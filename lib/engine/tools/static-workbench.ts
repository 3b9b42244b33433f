import {
  type StaticWorkbenchConfig,
  staticStreamWorkbench,
  staticWorkbench,
} from "@/lib/config/kinds/tools/workbenches";
import { type Builder, implement } from "../builder";
import type { Tool, Workbench } from "../contracts";
import { overridden } from "./overrides";
import { joined, mapTools } from "./workbench";

/** What an agent or a team says while it works as a tool stays out of the conversation. */
function silenced(tool: Tool): Tool {
  return { ...tool, invoke: (invocation, scope) => tool.invoke({ ...invocation, isSilent: true }, scope.hidden()) };
}

function build({ tools, tool_overrides }: StaticWorkbenchConfig, builder: Builder): Workbench {
  return mapTools(joined(tools.map((tool) => builder.tools(tool))), (tool) => overridden(tool, tool_overrides));
}

export const workbenches = [
  implement(staticWorkbench, (config, builder) => mapTools(build(config, builder), silenced)),
  implement(staticStreamWorkbench, build),
];
