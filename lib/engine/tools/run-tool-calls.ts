import { withStepLimit } from "@/lib/base/step-limit";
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

  // They are read one after another with no pause, so they share one limit.
  const readCalls = withStepLimit("Checking the arguments of these calls", () =>
    calls.map((call) => {
      const tool = tools.find(({ schema }) => schema.name === call.name);
      const schema = tool?.checksOwnArguments ? undefined : tool?.schema.parameters;
      return { call, tool, read: readArguments(call.arguments, schema) };
    }),
  );

  async function run({ call, tool, read }: (typeof readCalls)[number], place: Scope): Promise<ToolResult> {
    if (!tool) return { content: `Error: tool '${call.name}' not found in any workbench`, isError: true };
    if ("problem" in read) return { content: read.problem, isError: true };
    const invoke = (): Promise<ToolResult> => tool.invoke({ agent, call, ...read }, place);
    const result = latestCalls.get(tool)?.then(invoke) ?? invoke();
    if (tool.isSequential) latestCalls.set(tool, result);
    return result;
  }

  const outcomes = await scope.parallel(
    readCalls.map((readCall, index) => async (branch) => {
      const { call } = readCall;
      const { content, isError, files = [] } = await run(readCall, branch.at(`c${index}`));
      return { result: { content, name: call.name, call_id: call.id, is_error: isError }, files };
    }),
  );
  return { results: outcomes.map(({ result }) => result), files: outcomes.flatMap(({ files }) => files) };
}
