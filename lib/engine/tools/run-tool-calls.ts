import type { FunctionCall, FunctionResult } from "@/lib/config/messages";
import type { Tool } from "../contracts";
import type { ToolResult } from "../effects";
import type { Scope } from "../scope";
import { readArguments } from "./arguments";

interface ToolRound {
  agent: string;
  calls: FunctionCall[];
  tools: Tool[];
}

async function runOne({ agent, tools }: ToolRound, call: FunctionCall, scope: Scope): Promise<ToolResult> {
  const tool = tools.find(({ schema }) => schema.name === call.name);
  if (!tool) return { content: `Error: tool '${call.name}' not found in any workbench`, isError: true };
  const read = readArguments(call.arguments, tool.schema.parameters);
  if ("problem" in read) return { content: read.problem, isError: true };
  return tool.invoke({ agent, call, arguments: read.arguments }, scope);
}

/** Runs one reply's calls at once, and returns their results in the order of the calls. */
export function runToolCalls(round: ToolRound, scope: Scope): Promise<FunctionResult[]> {
  return scope.parallel(
    round.calls.map((call, index) => async (branch) => {
      const { content, isError } = await runOne(round, call, branch.at(`c${index}`));
      return { content, name: call.name, call_id: call.id, is_error: isError };
    }),
  );
}
