// Chooses a scripted model's reply by what the request holds.
import type { ReplyRule } from "@/lib/config/kinds/models/replay";
import type { CreateResult, LlmMessage } from "@/lib/protocol/messages";

const PARTS = ["instructions", "task", "message", "result"] as const;

function textsIn(message: LlmMessage | undefined): string[] {
  if (message?.type === "FunctionExecutionResultMessage") return message.content.map(({ content }) => content);
  return [message?.content].flat().filter((part) => typeof part === "string");
}

const lowerText = (...messages: (LlmMessage | undefined)[]): string =>
  messages.flatMap(textsIn).join("\n").toLowerCase();

/** `position` keeps the ids of calls apart when a rule fits twice in one conversation. */
export function replyByRule(
  rules: ReplyRule[],
  messages: readonly LlmMessage[],
  position: number,
): CreateResult | string | undefined {
  if (!rules.length) return undefined;
  const heard = messages.filter((message) => message.type === "UserMessage");
  const isResult = messages.at(-1)?.type === "FunctionExecutionResultMessage";
  const request = {
    instructions: lowerText(...messages.filter(({ type }) => type === "SystemMessage")),
    task: lowerText(heard.findLast(({ source }) => source === "user")),
    message: lowerText(heard.at(-1)),
    result: lowerText(messages.at(-1)),
  };
  // A rule that calls a tool would otherwise fit that tool's result too, and call it again.
  const reply = rules
    .filter(({ result }) => (result !== undefined) === isResult)
    .find((rule) => PARTS.every((part) => request[part].includes(rule[part]?.toLowerCase() ?? "")))?.reply;
  if (typeof reply !== "object") return reply;
  return {
    finish_reason: "function_calls",
    content: [
      { id: `call_${position}_${reply.tool}`, name: reply.tool, arguments: JSON.stringify(reply.arguments ?? {}) },
    ],
    usage: { prompt_tokens: 0, completion_tokens: 0 },
    cached: true,
  };
}
