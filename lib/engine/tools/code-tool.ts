import { TeamwrightError } from "@/lib/base/errors";
import { pythonCodeTool } from "@/lib/config/kinds/agents/code-execution";
import type { ToolSchema } from "@/lib/protocol/messages";
import { implement } from "../builder";
import type { Tool, Workbench } from "../contracts";
import type { Scope } from "../scope";
import { mapTools } from "./workbench";

const SCHEMA: ToolSchema = {
  name: "CodeExecutor",
  description: "Execute Python code blocks.",
  parameters: {
    type: "object",
    properties: {
      code: { description: "The Python code to run. What it prints comes back.", title: "Code", type: "string" },
    },
    required: ["code"],
    additionalProperties: false,
  },
};

/** A code executor offers one tool, which takes `{blocks}`. One that cannot work here fails the run as it is listed. */
export async function executorIn(executor: Workbench, scope: Scope): Promise<Tool> {
  const [tool] = await executor.listTools(scope);
  if (!tool) throw new TeamwrightError("invalid_team", "The code executor cannot run code; replace it.");
  return tool;
}

export const codeTool = implement(pythonCodeTool, (config, builder) =>
  mapTools(builder.tools(config.executor), (executor) => ({
    ...executor,
    schema: SCHEMA,
    isSequential: true,
    invoke: (invocation, scope) =>
      executor.invoke(
        { ...invocation, arguments: { blocks: [{ code: invocation.arguments.code, language: "python" }] } },
        scope,
      ),
  })),
);
