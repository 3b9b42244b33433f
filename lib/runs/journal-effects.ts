import { type JsonObject, sameJson } from "@/lib/config/json";
import type { ChunkEvent, CreateResult, Message, ToolSchema } from "@/lib/config/messages";
import type { Answer, StoredEvent } from "@/lib/config/run-events";
import type { Effects, HumanCall, ModelCall, ToolCall, ToolListing, ToolResult } from "@/lib/engine/effects";
import { mismatch } from "./journal";
import { askHuman } from "./journalled/human";
import { callModel } from "./journalled/model";
import { eventOf, type Recording } from "./journalled/recording";
import { callTool, listTools } from "./journalled/tool";
import { idAt, stamp, stampChunk, timestamp } from "./stamps";

/** Answers each effect from the journal if it is there, and otherwise performs it and records it. */
export class JournalEffects implements Effects {
  constructor(private readonly parts: Recording) {}

  callModel(call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
    return callModel(this.parts, call, signal);
  }

  listTools(listing: ToolListing, signal: AbortSignal): Promise<ToolSchema[]> {
    return listTools(this.parts, listing, signal);
  }

  callTool(call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
    return callTool(this.parts, call, signal);
  }

  askHuman(call: HumanCall, signal: AbortSignal): Promise<Answer> {
    return askHuman(this.parts, call, signal);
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
