import { type Failure, TeamwrightError, toFailure } from "@/lib/base/errors";
import { parseJson, sameJson } from "@/lib/base/json";
import type { ToolCall, ToolListing, ToolResult } from "@/lib/engine/effects";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { ToolIntent } from "@/lib/protocol/run-events";
import { idAt, timestamp } from "@/lib/runtime/ids-and-times";
import { isRepeatable } from "@/lib/tools/step-output";
import { mismatch } from "../journal";
import { attemptKey, type EffectContext, endKey, eventOf } from "./context";
import { askHuman } from "./human";

type ListingRecord = { tools: ToolSchema[] } | { error: Failure };

const NOT_REPEATED = "This call was interrupted, so its outcome is unknown. The user chose not to repeat it.";

/** A failure is recorded too, because an agent that works as a tool may fail without ending the run. */
export async function listTools(
  context: EffectContext,
  listing: ToolListing,
  signal: AbortSignal,
): Promise<ToolSchema[]> {
  const { journal, activity, live } = context;
  // A team that takes over a run may have other tools, so it lists its own.
  const key = journal.settledUntil ? `${listing.key}@${journal.settledUntil}` : listing.key;
  const entry = journal.replay(key);
  if (entry) {
    const record = entry.record as ListingRecord | null;
    if (!record) throw mismatch(key);
    if ("error" in record) throw new TeamwrightError(record.error.code, record.error.message);
    return record.tools;
  }
  return activity.work(signal, async () => {
    try {
      const tools = await live.listTools(listing, signal, (text) => journal.notice(text, listing.agent));
      journal.append(key, null, { tools });
      return tools;
    } catch (error) {
      if (!signal.aborted) journal.append(key, null, { error: { ...toFailure(error) } });
      throw error;
    }
  });
}

function intentOf({ name, callId, arguments: args, bound }: ToolCall): ToolIntent {
  return { name, call_id: callId, arguments: args, ...(bound && { bound }) };
}

/** Release 0.1 recorded long integers rounded. */
function isRecordOf(tool: ToolIntent, call: ToolCall): boolean {
  const intent = intentOf(call);
  return sameJson(tool, intent) || sameJson(tool, { ...intent, arguments: parseJson(call.writtenArguments ?? "") });
}

export async function callTool(context: EffectContext, call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
  const { journal, activity } = context;
  for (let attempt = 0; ; attempt++) {
    const key = attemptKey(call.key, attempt);
    const started = journal.replay(key);
    if (!started) return activity.work(signal, () => perform(context, { ...call, key }, signal));
    const { tool } = eventOf(started, "ToolCallStarted");
    if (!journal.isSettled(started) && !isRecordOf(tool, call)) throw mismatch(key);
    const ended = journal.replay(endKey(key));
    if (ended) {
      const { content, is_error: isError, files, exit_code: exitCode, stubbed } = eventOf(ended, "ToolCallFinished");
      return {
        content,
        isError,
        ...(files && { files }),
        ...(exitCode !== undefined && { exitCode }),
        ...(stubbed && { stubbed }),
        ...ended.record,
      };
    }
    if (!(await mayRepeat(context, { ...call, key }, signal)))
      return { content: NOT_REPEATED, isError: true, isFinal: true };
  }
}

async function mayRepeat(context: EffectContext, call: ToolCall, signal: AbortSignal): Promise<boolean> {
  if (isRepeatable(call)) return true;
  const key = `${call.key}:repeat`;
  const asking = {
    key,
    agent: call.agent,
    requestId: idAt(context.seed, key),
    answer: call.mayRepeat === undefined ? undefined : { approve: call.mayRepeat },
  };
  const answer = await askHuman(context, { ...asking, question: { kind: "repeat", tool: intentOf(call) } }, signal);
  return answer.approve === true;
}

async function perform({ journal, live }: EffectContext, call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
  const { key, agent } = call;
  journal.append(key, { type: "ToolCallStarted", call: key, agent, tool: intentOf(call), at: timestamp() });
  await journal.flush();
  const result = await live.callTool(call, signal, (text) => journal.notice(text, agent));
  const { content, isError, files, exitCode, state, isFinal, stubbed } = result;
  journal.append(
    endKey(key),
    {
      type: "ToolCallFinished",
      call: key,
      content,
      is_error: isError,
      ...(files && { files }),
      ...(exitCode !== undefined && { exit_code: exitCode }),
      ...(stubbed && { stubbed }),
      at: timestamp(),
    },
    state === undefined ? (isFinal ? { isFinal } : null) : { state },
  );
  return result;
}
