import { memoizeByObject } from "@/lib/base/memoize";
import type { ConfigOf } from "@/lib/config/kind";
import {
  bufferedContext,
  headAndTailContext,
  tokenLimitedContext,
  unboundedContext,
  withoutReasoningContext,
} from "@/lib/config/kinds/agents/contexts";
import { pinnedWindowOf } from "@/lib/config/kinds/models/model-info";
import type { LlmMessage } from "@/lib/protocol/messages";
import { implement } from "../builder";
import { History, type Trim } from "./history";
import { isResults } from "./pairing";
import { sum, tokenMeterOf } from "./token-count";

function headAndTail({ head_size, tail_size }: ConfigOf<typeof headAndTailContext>): Trim {
  return (messages) => {
    const tail = isResults(messages.at(-1)) ? Math.max(tail_size, 2) : tail_size;
    const skipped = messages.length - head_size - tail;
    if (skipped <= 0) return messages;
    const gap: LlmMessage = { content: `Skipped ${skipped} messages.`, source: "System", type: "UserMessage" };
    return [...messages.slice(0, head_size), gap, ...messages.slice(-tail)];
  };
}

function withinTokens({ model_client, token_limit, tool_schema }: ConfigOf<typeof tokenLimitedContext>): Trim {
  const limit = token_limit ?? pinnedWindowOf(model_client)?.tokens;
  if (limit === undefined) return (messages) => messages;
  const meter = tokenMeterOf(model_client);
  const sizeOf = memoizeByObject((message: LlmMessage) => meter.message(message));
  return (messages) => {
    const kept = [...messages];
    let total = meter.overhead(tool_schema) + sum(kept.map(sizeOf));
    while (total > limit && kept.length) total -= sum(kept.splice(Math.floor(kept.length / 2), 1).map(sizeOf));
    return kept;
  };
}

/** The turn under way keeps its reasoning, because providers want it back beside the results of its tool calls. */
function withoutEarlierReasoning(messages: LlmMessage[]): LlmMessage[] {
  const turnStart = messages.findLastIndex(
    ({ type, content }) => type === "UserMessage" || (type === "AssistantMessage" && typeof content === "string"),
  );
  return messages.map((message, index) => {
    if (message.type !== "AssistantMessage" || index > turnStart) return message;
    const { source, type, content } = message;
    const answer = typeof content === "string" ? content.replace(/^\s*<think>.*?<\/think>\s*/s, "") : content;
    return { content: answer, thought: null, source, type };
  });
}

export const contexts = [
  implement(unboundedContext, (config) => new History(config.initial_messages)),
  implement(
    bufferedContext,
    (config) => new History(config.initial_messages, { trim: (messages) => messages.slice(-config.buffer_size) }),
  ),
  implement(headAndTailContext, (config) => new History(config.initial_messages, { trim: headAndTail(config) })),
  implement(tokenLimitedContext, (config) => new History(config.initial_messages, { trim: withinTokens(config) })),
  implement(
    withoutReasoningContext,
    (config) => new History(config.initial_messages, { edit: withoutEarlierReasoning }),
  ),
];
