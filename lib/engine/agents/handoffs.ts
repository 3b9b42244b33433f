import type { Handoff } from "@/lib/config/kinds/agents/handoffs";
import type { FunctionCall, FunctionResult, LlmMessage } from "@/lib/protocol/messages";
import type { Tool } from "../contracts";

/** One reply's tool calls, with their results in the same order. */
export interface ToolRound {
  calls: FunctionCall[];
  results: FunctionResult[];
  thought: string | null;
}

const NO_PARAMETERS = { type: "object", properties: {}, required: [], additionalProperties: false };

export function handoffTool({ name, description, message }: Handoff): Tool {
  return {
    schema: { name, description, parameters: NO_PARAMETERS, strict: true },
    invoke: async () => ({ content: message, isError: false }),
  };
}

/** The content of the HandoffMessage that a round ends in, if it has a handoff call. The first such call wins. */
export function handoffIn(
  { calls, results, thought }: ToolRound,
  handoffs: Handoff[],
  source: string,
): { content: string; target: string; context: LlmMessage[] } | undefined {
  const named = calls.map((call) => handoffs.find(({ name }) => name === call.name));
  const handoff = named.find((found) => found !== undefined);
  if (!handoff) return undefined;
  const isOther = (_: unknown, index: number): boolean => !named[index];
  const context: LlmMessage[] = [];
  if (calls.some(isOther)) {
    context.push(
      { content: calls.filter(isOther), thought, source, type: "AssistantMessage" },
      { content: results.filter(isOther), type: "FunctionExecutionResultMessage" },
    );
  } else if (thought) {
    context.push({ content: thought, thought: null, source, type: "AssistantMessage" });
  }
  // The call's result is the handoff's message, or the error if its arguments could not be read.
  const content = results.findLast(({ name }) => name === handoff.name)?.content ?? handoff.message;
  return { content, target: handoff.target, context };
}
