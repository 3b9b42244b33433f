import type { Entry } from "@/db/runs/entries";
import { TeamwrightError, toFailure } from "@/lib/base/errors";
import { getAt, type Json, type JsonObject, omit, sameJson } from "@/lib/base/json";
import type { ModelCall, ModelRequest } from "@/lib/engine/effects";
import type { CreateResult } from "@/lib/protocol/messages";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { modelNameOf } from "@/lib/runtime/pricing";
import { mismatch } from "../journal";
import type { RequestHistory } from "../request-history";
import { attemptKey, type EffectContext, endKey, eventOf } from "./context";
import { shareThread } from "./turn";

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
      const { ceilingReason } = budgetTracker;
      if (ceilingReason) return activity.halt(ceilingReason, signal);
      return activity.work(signal, () => perform(context, { ...call, key }, signal));
    }
    budgetTracker.countCall({ isReplayed: true });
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
  budgetTracker.countCall();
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
  const finished = { type: "ModelCallFinished", call: key } as const;
  try {
    const result = await live.callModel({ ...call, onChunk, onSend }, signal, (text, retry) =>
      journal.notice(text, agent, { call: key, retry }),
    );
    const [{ usage, token_details, finish_reason }, cost] = [result, costOf(result)];
    const cut = (finish_reason === "length" || finish_reason === "content_filter") && { finish_reason };
    journal.append(
      endKey(key),
      { ...finished, usage, token_details, cost, first_chunk_ms, ...cut, at: timestamp() },
      { ...result, ...sent() },
    );
    const warning = budgetTracker.count(model, usage, cost);
    if (warning) journal.notice(warning, agent, { call: key });
    return result;
  } catch (error) {
    if (!signal.aborted) journal.append(endKey(key), { ...finished, error: toFailure(error), at: timestamp() }, sent());
    throw error;
  }
}
