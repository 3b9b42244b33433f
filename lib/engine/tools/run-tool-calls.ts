import type { FunctionCall, FunctionResult, ToolFile } from "@/lib/protocol/messages";
import type { Tool } from "../contracts";
import type { ToolResult } from "../effects";
import type { Scope } from "../scope";
import { readArguments } from "./arguments";

interface CallsToRun {
  agent: string;
  calls: FunctionCall[];
  tools: Tool[];
}

/** Runs one reply's calls at once, and returns their results in the order of the calls. */
export async function runToolCalls(
  { agent, calls, tools }: CallsToRun,
  scope: Scope,
): Promise<{ results: FunctionResult[]; files: ToolFile[] }> {
  const latestCalls = new Map<Tool, Promise<ToolResult>>();

  async function run(call: FunctionCall, place: Scope): Promise<ToolResult> {
    const tool = tools.find(({ schema }) => schema.name === call.name);
    if (!tool) return { content: `Error: tool '${call.name}' not found in any workbench`, isError: true };
    const read = readArguments(call.arguments, tool.checksOwnArguments ? undefined : tool.schema.parameters);
    if ("problem" in read) return { content: read.problem, isError: true };
    const invoke = (): Promise<ToolResult> => tool.invoke({ agent, call, ...read }, place);
    const result = latestCalls.get(tool)?.then(invoke) ?? invoke();
    if (tool.isSequential) latestCalls.set(tool, result);
    return result;
  }

  const outcomes = await scope.parallel(
    calls.map((call, index) => async (branch) => {
      const { content, isError, files = [] } = await run(call, branch.at(`c${index}`));
      return { result: { content, name: call.name, call_id: call.id, is_error: isError }, files };
    }),
  );
  return { results: outcomes.map(({ result }) => result), files: outcomes.flatMap(({ files }) => files) };
}
