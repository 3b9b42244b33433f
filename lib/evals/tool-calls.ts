import { isObject, parseJson } from "@/lib/base/json";
import { type StoredEvent, withoutAttempt } from "@/lib/protocol/run-events";
import type { SeenToolCall } from "./try-host";

/**
 * Every call that an agent asked for, also within a tool or an item. One that was refused or never started counts too,
 * since a check is about what the team chose to do.
 */
export function toolCallsIn(events: StoredEvent[]): SeenToolCall[] {
  const calls: SeenToolCall[] = [];
  /** A model may use a call's id again, so each id has a queue of the calls that have no result yet. */
  const open = new Map<string, SeenToolCall[]>();
  const started = new Map<string, SeenToolCall>();
  /** By the id of the request for an approval, or for a client-side tool's result. */
  const asked = new Map<string, SeenToolCall | undefined>();
  const isStarted = new Set<SeenToolCall>();

  function add(agent: string, name: string, args: unknown): SeenToolCall {
    const call = { agent, name, arguments: isObject(args) ? args : {}, result: "", isError: false };
    calls.push(call);
    return call;
  }

  for (const outer of events) {
    const event = outer.type === "InnerMessage" ? outer.message : outer;
    const queueOf = (agent: string, id: string): SeenToolCall[] => {
      const key = JSON.stringify(["item" in outer && outer.item, agent, id]);
      if (!open.has(key)) open.set(key, []);
      return open.get(key) ?? [];
    };
    if (event.type === "ToolCallRequestEvent") {
      for (const { id, name, arguments: written } of event.content)
        queueOf(event.source, id).push(add(event.source, name, parseJson(written)));
    } else if (event.type === "ToolCallStarted" && !started.has(withoutAttempt(event.call))) {
      const { agent, tool } = event;
      const call = queueOf(agent, tool.call_id).find((one) => !isStarted.has(one)) ?? add(agent, tool.name, {});
      call.arguments = tool.arguments;
      started.set(withoutAttempt(event.call), call);
      isStarted.add(call);
    } else if (event.type === "ToolCallFinished") {
      const call = started.get(withoutAttempt(event.call));
      const { content: result, is_error: isError, stubbed } = event;
      if (call) Object.assign(call, { result, isError }, stubbed && { stubbed });
    } else if (event.type === "InputRequested" && event.request.kind !== "question") {
      const { agent, tool, requestId } = event.request;
      const call = queueOf(agent, tool.call_id).find((one) => !isStarted.has(one));
      if (call) call.arguments = tool.arguments;
      asked.set(requestId, call);
    } else if (event.type === "InputAnswered") {
      const [call, { stubbed, approve }] = [asked.get(event.requestId), event.answer];
      if (call && stubbed) call.stubbed = stubbed;
      else if (call && approve === false) call.isRefused = true;
    } else if (event.type === "ToolCallExecutionEvent") {
      for (const { call_id, content: result, is_error } of event.content)
        Object.assign(queueOf(event.source, call_id).shift() ?? {}, { result, isError: is_error === true });
    }
  }
  return calls;
}
