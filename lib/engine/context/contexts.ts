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
import { type TokenMeter, tokenMeterOf } from "./token-count";

function headAndTail({ head_size, tail_size }: ConfigOf<typeof headAndTailContext>): Trim {
  return (messages) => {
    const tail = isResults(messages.at(-1)) ? Math.max(tail_size, 2) : tail_size;
    const skipped = messages.length - head_size - tail;
    if (skipped <= 0) return messages;
    const gap: LlmMessage = { content: `Skipped ${skipped} messages.`, source: "System", type: "UserMessage" };
    return [...messages.slice(0, head_size), gap, ...messages.slice(-tail)];
  };
}

export function withinTokens({ model_client, token_limit, tool_schema }: ConfigOf<typeof tokenLimitedContext>): Trim {
  const limit = token_limit ?? pinnedWindowOf(model_client)?.tokens;
  if (limit === undefined) return (messages) => messages;
  let meter: TokenMeter;
  const sizeOf = memoizeByObject((message: LlmMessage) => meter.message(message));
  // AutoGen drops the middle message until the rest fit. Taking them from both ends in turn keeps the same ones, and
  // counts no others.
  return (messages) => {
    // A meter is exact for only so much text, so each view has its own.
    meter = tokenMeterOf(model_client, limit);
    let [room, kept] = [limit - meter.overhead(tool_schema), 0];
    for (; kept < messages.length; kept++) {
      room -= sizeOf(messages.at(kept % 2 ? -(kept + 1) / 2 : kept / 2) as LlmMessage);
      if (room < 0) break;
    }
    return [...messages.slice(0, Math.ceil(kept / 2)), ...messages.slice(messages.length - Math.floor(kept / 2))];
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
