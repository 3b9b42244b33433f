import type { Entry } from "@/db/entries";
import { classNameOf, textOf } from "@/lib/config/component";
import { TeamwrightError, toFailure } from "@/lib/config/errors";
import { type Json, type JsonObject, sameJson } from "@/lib/config/json";
import type { ChunkEvent, CreateResult, Message } from "@/lib/config/messages";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { Answer, StoredEvent, ToolIntent, TraceEvent } from "@/lib/config/run-events";
import type { Effects, HumanCall, ModelCall, ToolCall, ToolResult } from "@/lib/engine/effects";
import type { Activity } from "./activity";
import { type Delta, diff, patch } from "./delta";
import { type Journal, mismatch } from "./journal";
import { idAt, stamp, stampChunk, timestamp } from "./stamps";
import type { World } from "./world";

/** The `record` of a ModelCallStarted entry. */
export type RequestRecord = { lane: string; delta?: Delta };

interface JournalEffectsParts {
  journal: Journal;
  activity: Activity;
  world: World;
  seed: string;
  /** The last request in each lane. It is kept up to date. */
  requests: Map<string, Json | undefined>;
  onChunk(chunk: ChunkEvent): void;
}

function eventOf<Type extends TraceEvent["type"]>(entry: Entry, type: Type): Extract<TraceEvent, { type: Type }> {
  if (entry.event?.type !== type) throw mismatch(entry.key);
  return entry.event as Extract<TraceEvent, { type: Type }>;
}

/** A call that a crash cut off is made again under a new key, so the journal keeps both attempts. */
function attemptKey(key: string, attempt: number): string {
  return attempt ? `${key}#${attempt}` : key;
}

export function endKey(call: string): string {
  return `${call}:end`;
}

/** Answers each effect from the journal if it is there, and otherwise performs it and records it. */
export class JournalEffects implements Effects {
  constructor(private readonly parts: JournalEffectsParts) {}

  async callModel(call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
    const { journal, requests } = this.parts;
    for (let attempt = 0; ; attempt++) {
      const key = attemptKey(call.key, attempt);
      const started = journal.replay(key);
      if (!started) return this.parts.activity.work(signal, () => this.performModelCall({ ...call, key }, signal));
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

  private async performModelCall(call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
    const { journal, requests, world } = this.parts;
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

  async callTool(call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
    const { journal } = this.parts;
    const tool: ToolIntent = { name: call.name, call_id: call.callId, arguments: call.arguments };
    for (let attempt = 0; ; attempt++) {
      const key = attemptKey(call.key, attempt);
      const started = journal.replay(key);
      if (!started) return this.parts.activity.work(signal, () => this.performToolCall({ ...call, key }, tool, signal));
      if (!sameJson(eventOf(started, "ToolCallStarted").tool, tool)) throw mismatch(key);
      const ended = journal.replay(endKey(key));
      if (ended) {
        const { content, is_error } = eventOf(ended, "ToolCallFinished");
        return { content, isError: is_error };
      }
      const kind = findKind(call.tool.provider);
      if (kind?.repeatable?.(configOf(kind, call.tool))) continue;
      const asking = { key: `${key}:repeat`, agent: call.agent, requestId: this.idAt(`${key}:repeat`) };
      const { approve } = await this.askHuman({ ...asking, question: { kind: "repeat", tool } }, signal);
      if (!approve)
        return {
          content: "This call was interrupted, so its outcome is unknown. The user chose not to repeat it.",
          isError: true,
        };
    }
  }

  private async performToolCall(call: ToolCall, tool: ToolIntent, signal: AbortSignal): Promise<ToolResult> {
    const { journal, world } = this.parts;
    journal.append(call.key, { type: "ToolCallStarted", call: call.key, agent: call.agent, tool, at: timestamp() });
    await journal.flush();
    const result = await world.callTool(call, signal);
    journal.append(endKey(call.key), {
      type: "ToolCallFinished",
      call: call.key,
      content: result.content,
      is_error: result.isError,
      at: timestamp(),
    });
    return result;
  }

  async askHuman({ key, agent, requestId, question, timeoutSeconds }: HumanCall, signal: AbortSignal): Promise<Answer> {
    const { journal, activity } = this.parts;
    if (!journal.replay(key)) {
      const deadline =
        timeoutSeconds === undefined ? {} : { deadline: new Date(Date.now() + timeoutSeconds * 1000).toISOString() };
      await activity.work(signal, () => {
        journal.append(key, {
          type: "InputRequested",
          request: { requestId, agent, ...question, ...deadline },
          at: timestamp(),
        });
        return journal.flush();
      });
    }
    const answered = journal.replay(endKey(key));
    if (answered) return eventOf(answered, "InputAnswered").answer;
    const answer = await activity.answerTo(requestId, signal);
    journal.append(endKey(key), { type: "InputAnswered", requestId, answer, at: timestamp() });
    return answer;
  }

  now(key: string): number {
    const recorded = this.parts.journal.replay(key)?.record;
    const record: JsonObject = recorded ?? { now: Date.now() };
    if (!recorded) this.parts.journal.append(key, null, record);
    return Number(record.now);
  }

  idAt(key: string): string {
    return idAt(this.parts.seed, key);
  }

  emit<Emitted extends Message>(key: string, draft: Emitted, hidden: boolean): Emitted {
    const entry = this.parts.journal.replay(key);
    if (entry) {
      const recorded = (hidden ? eventOf(entry, "InnerMessage").message : entry.event) as Emitted;
      if (!sameJson({ ...recorded, ...draft }, recorded)) throw mismatch(key);
      return recorded;
    }
    const message = stamp(draft, this.idAt(key));
    const event: StoredEvent = hidden ? { type: "InnerMessage", message, at: timestamp() } : message;
    this.parts.journal.append(key, event);
    return message;
  }

  emitChunk(chunk: Omit<ChunkEvent, "id" | "created_at">): void {
    this.parts.onChunk(stampChunk(chunk));
  }
}
