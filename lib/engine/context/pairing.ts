// Providers refuse a tool call without its result, a result without its call, and a request with nothing in it.
import type { LlmMessage } from "@/lib/protocol/messages";

type Results = Extract<LlmMessage, { type: "FunctionExecutionResultMessage" }>;

export function isResults(message: LlmMessage | undefined): message is Results {
  return message?.type === "FunctionExecutionResultMessage";
}

function isCalls(message: LlmMessage): boolean {
  return message.type === "AssistantMessage" && typeof message.content !== "string";
}

/**
 * The history with each message of calls followed by one message of exactly their results. What has no partner, as
 * after a failed turn or in hand-written opening messages, is left out. A message that needs no change is returned as the same object.
 */
export function withoutUnpaired(history: LlmMessage[]): LlmMessage[] {
  if (!history.some((message) => isCalls(message) || isResults(message))) return [...history];
  return history.flatMap((message, index): LlmMessage[] => {
    if (isResults(message)) return [];
    if (message.type !== "AssistantMessage" || typeof message.content === "string") return [message];
    const answers: Results[] = [];
    for (let next = history[index + 1]; isResults(next); next = history[index + 1 + answers.length]) answers.push(next);
    const unclaimed = answers.flatMap((answer) => answer.content);
    const results: Results["content"] = [];
    const calls = message.content.filter(({ id }) => {
      const at = unclaimed.findIndex(({ call_id }) => call_id === id);
      if (at >= 0) results.push(...unclaimed.splice(at, 1));
      return at >= 0;
    });
    if (!calls.length) return [];
    if (calls.length === message.content.length && !unclaimed.length && answers.length === 1)
      return [message, ...answers];
    return [
      { ...message, content: calls },
      { content: results, type: "FunctionExecutionResultMessage" },
    ];
  });
}

/**
 * Repairs a trimmed view of a paired history. Half of a pair is dropped, but the results that the model is about to
 * answer stay with their calls, and a view with no conversation left gets the latest message back.
 */
export function mend(view: LlmMessage[], history: LlmMessage[]): LlmMessage[] {
  const kept = new Set(view);
  for (const [index, message] of history.entries()) {
    if (!isCalls(message)) continue;
    const pair = history.slice(index, index + 2);
    if (!pair.every((half) => kept.has(half))) for (const half of pair) kept.delete(half);
  }
  const last = history.at(-1);
  if (isResults(last) && !kept.has(last)) return [...kept, ...history.slice(-2)];
  if ([...kept].some(({ type }) => type !== "SystemMessage")) return [...kept];

  const latest = history.findLastIndex(({ type }) => type !== "SystemMessage");
  if (latest < 0) return kept.size ? [...kept] : history.slice(-1);
  const first = isResults(history[latest]) ? latest - 1 : latest;
  return history.filter((message, index) => kept.has(message) || (index >= first && index <= latest));
}
