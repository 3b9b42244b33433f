// What ends a reply that its server never ends. Such a reply is not asked for again.
import { type LimitVariable, limitSetting } from "@/lib/base/limit-setting";
import { Fault } from "./fault";

const MEGABYTE = 2 ** 20;
const MAX_TOOL_CALLS = 1000;

export interface ReplyLimit {
  most: number;
  fault(): Fault;
}

function replyLimit(variable: LimitVariable, scale: number, what: (most: number) => string): ReplyLimit {
  const most = limitSetting(variable);
  return { most: most * scale, fault: () => new Fault("overlong", `${what(most)}, the limit that ${variable} raises`) };
}

export function replyLimits(): Record<"size" | "stream" | "time", ReplyLimit> {
  return {
    /** The characters of its text, reasoning and tool calls, of one event, and of an answer that is not streamed. */
    size: replyLimit("TEAMWRIGHT_MAX_REPLY_MB", MEGABYTE, (most) => `sent a reply of more than ${most} MB`),
    /** Every byte, with the JSON around each token and the keep-alive lines. */
    stream: replyLimit("TEAMWRIGHT_MAX_REPLY_STREAM_MB", MEGABYTE, (most) => `streamed more than ${most} MB`),
    /** In milliseconds. */
    time: replyLimit("TEAMWRIGHT_MAX_REPLY_MINUTES", 60_000, (most) => `went on for more than ${most} minutes`),
  };
}

export function assertCallCount(calls: unknown[]): void {
  if (calls.length > MAX_TOOL_CALLS)
    throw new Fault("overlong", `made more than ${MAX_TOOL_CALLS} tool calls in one reply`);
}
