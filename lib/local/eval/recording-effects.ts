import type { Effects } from "@/lib/engine/effects";
import { itemOf } from "@/lib/protocol/for-each";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";

/** Adds to `events` what a journal would store of a run's messages, tool calls and questions. */
export function recordingEffects(effects: Effects, events: StoredEvent[]): Effects {
  function stamp(key: string): { at: string; item?: string } {
    const item = itemOf(key);
    return { at: timestamp(), ...(item !== undefined && { item }) };
  }
  return {
    ...effects,
    async callTool(call, signal) {
      const { key, agent, name, callId } = call;
      const tool = { name, call_id: callId, arguments: call.arguments };
      events.push({ type: "ToolCallStarted", call: key, agent, tool, ...stamp(key) });
      const result = await effects.callTool(call, signal);
      const { content, isError: is_error, stubbed } = result;
      events.push({
        type: "ToolCallFinished",
        call: key,
        content,
        is_error,
        ...(stubbed && { stubbed }),
        ...stamp(key),
      });
      return result;
    },
    async askHuman(call, signal) {
      const { key, agent, requestId, question } = call;
      events.push({ type: "InputRequested", request: { ...question, requestId, agent }, ...stamp(key) });
      const answer = await effects.askHuman(call, signal);
      events.push({ type: "InputAnswered", requestId, answer, ...stamp(key) });
      return answer;
    },
    emit(key, draft, hidden) {
      const message = effects.emit(key, draft, hidden);
      events.push(hidden ? { type: "InnerMessage", message, ...stamp(key) } : message);
      return message;
    },
  };
}
