import { TeamwrightError } from "@/lib/base/errors";
import { CODE_TOOL_SCHEMA, pythonCodeTool } from "@/lib/config/kinds/agents/code-execution";
import { implement } from "../builder";
import type { Tool, Workbench } from "../contracts";
import type { Scope } from "../scope";
import { mapTools } from "./workbench";

/** A code executor offers one tool, which takes `{blocks}`. One that cannot work here fails the run as it is listed. */
export async function executorIn(executor: Workbench, scope: Scope): Promise<Tool> {
  const [tool] = await executor.listTools(scope);
  if (!tool) throw new TeamwrightError("invalid_team", "The code executor cannot run code; replace it.");
  return tool;
}

export const codeTool = implement(pythonCodeTool, (config, builder) =>
  mapTools(builder.tools(config.executor), (executor) => ({
    ...executor,
    schema: CODE_TOOL_SCHEMA,
    isSequential: true,
    invoke: (invocation, scope) =>
      executor.invoke(
        { ...invocation, arguments: { blocks: [{ code: invocation.arguments.code, language: "python" }] } },
        scope,
      ),
  })),
);
