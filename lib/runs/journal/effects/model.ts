import type { Entry } from "@/db/runs/entries";
import { TeamwrightError, toFailure } from "@/lib/base/errors";
import { getAt, type Json, type JsonObject, omit, sameJson } from "@/lib/base/json";
import type { ModelCall, ModelRequest } from "@/lib/engine/effects";
import { type Billed, UsageMeter } from "@/lib/models/reply/usage-meter";
import type { CreateResult } from "@/lib/protocol/messages";
import type { TraceEvent } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { modelNameOf } from "@/lib/runtime/pricing";
import { mismatch, NOT_REPLAYED } from "../journal";
import type { RequestHistory } from "../request-history";
import { attemptKey, type EffectContext, endKey, eventOf } from "./context";
import { shareThread } from "./turn";

type Finished = Extract<TraceEvent, { type: "ModelCallFinished" }>;

/** The reply in the `record` of a ModelCallFinished entry. */
export function replyIn(record: JsonObject | null): CreateResult {
  return omit(record ?? {}, "sent") as CreateResult;
}

/**
 * The team is pinned and its listings are recorded, so tools and formats differ only if another release described them.
 */
function isSameQuestion(requests: RequestHistory, started: Entry, request: ModelRequest): boolean {
  return requests.matches(started, request) || sameJson(getAt(requests.read(started), ["messages"]), request.messages);
}

export async function callModel(context: EffectContext, call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
  const { journal, requests, activity, budgetTracker } = context;
  for (let attempt = 0; ; attempt++) {
    const key = attemptKey(call.key, attempt);
    const started = journal.replay(key);
    if (!started) {
      const ceilingReason = budgetTracker.ceilingReason(call);
      if (ceilingReason) return activity.halt(ceilingReason, signal);
      return activity.work(signal, () => perform(context, { ...call, key }, signal));
    }
    budgetTracker.countCall(call, { isReplayed: true });
    eventOf(started, "ModelCallStarted");
    if (!journal.isSettled(started) && !isSameQuestion(requests, started, call.request)) throw mismatch(key);
    const ended = journal.replay(endKey(key));
    if (!ended) continue;
    const { error } = eventOf(ended, "ModelCallFinished");
    if (error) throw new TeamwrightError(error.code, error.message, { remedy: error.remedy });
    await shareThread(context, signal);
    return replyIn(ended.record);
  }
}

async function perform(context: EffectContext, call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
  const { journal, requests, budgetTracker, live } = context;
  const { key, agent, lane, client, request } = call;
  const model = modelNameOf(client);
  budgetTracker.countCall(call);
  journal.append(
    key,
    { type: "ModelCallStarted", call: key, agent, model, message_id: call.messageId, at: timestamp() },
    requests.add(lane, request),
  );
  // The price is looked up first, so that a reply is recorded without any further wait.
  const [costOf] = await Promise.all([budgetTracker.costFunctionOf(client, live.setting), journal.flush()]);

  const startedAt = Date.now();
  let first_chunk_ms: number | undefined;
  const onChunk = (text: string): void => {
    first_chunk_ms ??= Date.now() - startedAt;
    call.onChunk(text);
  };
  let body: Json | undefined;
  const onSend = (sent: Json): void => {
    body = sent;
  };
  const sent = (): JsonObject => (body === undefined ? {} : { sent: requests.add(`sent:${lane}`, body) });
  const meter = new UsageMeter(request);
  /** Ends the call in the journal, with what it was charged, and counts that towards the budget. */
  function finish(entryKey: string, outcome: Partial<Finished>, result?: CreateResult): void {
    const billed: Billed | undefined =
      meter.read() ?? (result && { usage: result.usage, token_details: result.token_details });
    const cost = billed && costOf({ ...billed, cached: result?.cached ?? false });
    journal.append(
      entryKey,
      { type: "ModelCallFinished", call: key, ...billed, cost, first_chunk_ms, ...outcome, at: timestamp() },
      { ...result, ...sent() },
    );
    const warning = billed && budgetTracker.count(model, billed, cost);
    if (warning) journal.notice(warning, agent, { call: key });
  }

  try {
    const result = await live.callModel({ ...call, onChunk, onSend, meter }, signal, (text, retry) =>
      journal.notice(text, agent, { call: key, retry }),
    );
    const { finish_reason } = result;
    finish(
      endKey(key),
      finish_reason === "length" || finish_reason === "content_filter" ? { finish_reason } : {},
      result,
    );
    return result;
  } catch (error) {
    if (!signal.aborted) finish(endKey(key), { error: toFailure(error) });
    // A call that was cut off is made again if the run goes on, so replay must not take this for its end.
    else if (meter.read()) finish(NOT_REPLAYED, { cut_off: true });
    throw error;
  }
}
