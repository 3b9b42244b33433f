import { classNameOf, textOf } from "@/lib/config/component";
import { TeamwrightError, toFailure } from "@/lib/config/errors";
import { sameJson } from "@/lib/config/json";
import type { CreateResult } from "@/lib/config/messages";
import { findKind } from "@/lib/config/registry";
import type { ModelCall } from "@/lib/engine/effects";
import { type Delta, diff, patch } from "../delta";
import { mismatch } from "../journal";
import { timestamp } from "../stamps";
import { attemptKey, endKey, eventOf, type Recording } from "./recording";

/** The `record` of a ModelCallStarted entry. */
export type RequestRecord = { lane: string; delta?: Delta };

export async function callModel(recording: Recording, call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
  const { journal, requests } = recording;
  for (let attempt = 0; ; attempt++) {
    const key = attemptKey(call.key, attempt);
    const started = journal.replay(key);
    if (!started) return recording.activity.work(signal, () => perform(recording, { ...call, key }, signal));
    eventOf(started, "ModelCallStarted");
    const recorded = patch(requests.get(call.lane), (started.record as RequestRecord).delta);
    if (!sameJson(recorded, call.request)) throw mismatch(key);
    requests.set(call.lane, call.request);
    const ended = journal.replay(endKey(key));
    if (!ended) continue;
    const { error } = eventOf(ended, "ModelCallFinished");
    if (error) throw new TeamwrightError(error.code, error.message);
    return ended.record as CreateResult;
  }
}

async function perform(recording: Recording, call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
  const { journal, requests, world } = recording;
  const { key, agent, lane, client, request } = call;
  const model = textOf(client.config.model) ?? findKind(client.provider)?.label ?? classNameOf(client.provider);
  const record: RequestRecord = { lane, delta: diff(requests.get(lane), request) };
  requests.set(lane, request);
  journal.append(
    key,
    { type: "ModelCallStarted", call: key, agent, model, message_id: call.messageId, at: timestamp() },
    record,
  );
  await journal.flush();

  const startedAt = Date.now();
  let first_chunk_ms: number | undefined;
  const onChunk = (text: string): void => {
    first_chunk_ms ??= Date.now() - startedAt;
    call.onChunk(text);
  };
  try {
    const result = await world.callModel({ ...call, onChunk }, signal, (text) => journal.notice(text, agent));
    journal.append(
      endKey(key),
      { type: "ModelCallFinished", call: key, usage: result.usage, first_chunk_ms, at: timestamp() },
      result,
    );
    return result;
  } catch (error) {
    if (!signal.aborted)
      journal.append(endKey(key), { type: "ModelCallFinished", call: key, error: toFailure(error), at: timestamp() });
    throw error;
  }
}
