import type {
  Effects,
  HumanCall,
  MemoryQuery,
  ModelCall,
  Pause,
  ToolCall,
  ToolListing,
  ToolResult,
} from "@/lib/engine/effects";
import type { ForEachEvent } from "@/lib/protocol/for-each";
import type { ChunkEvent, CreateResult, MemoryContent, Message, ToolSchema } from "@/lib/protocol/messages";
import type { Answer, RuleDecision, StopDecision } from "@/lib/protocol/run-events";
import { chunkWithIdAndTime, idAt } from "@/lib/runtime/ids-and-times";
import { readClock } from "./effects/clock";
import type { EffectContext } from "./effects/context";
import { noteDecision } from "./effects/decision";
import { noteForEach, recallForEach } from "./effects/for-each";
import { askHuman } from "./effects/human";
import { queryMemory } from "./effects/memory";
import { emitMessage } from "./effects/message";
import { callModel } from "./effects/model";
import { pause } from "./effects/pause";
import { isRevised } from "./effects/revision";
import { noteStop } from "./effects/stop";
import { callTool, listTools } from "./effects/tool";
import { beginTurn } from "./effects/turn";

/** Answers each effect from the journal if it is there, and otherwise performs it and records it. */
export class JournalEffects implements Effects {
  constructor(private readonly parts: EffectContext) {}

  callModel(call: ModelCall, signal: AbortSignal): Promise<CreateResult> {
    return callModel(this.parts, call, signal);
  }

  listTools(listing: ToolListing, signal: AbortSignal): Promise<ToolSchema[]> {
    return listTools(this.parts, listing, signal);
  }

  callTool(call: ToolCall, signal: AbortSignal): Promise<ToolResult> {
    return callTool(this.parts, call, signal);
  }

  queryMemory(call: MemoryQuery, signal: AbortSignal): Promise<MemoryContent[]> {
    return queryMemory(this.parts, call, signal);
  }

  askHuman(call: HumanCall, signal: AbortSignal): Promise<Answer> {
    return askHuman(this.parts, call, signal);
  }

  pause(wait: Pause, signal: AbortSignal): Promise<void> {
    return pause(this.parts, wait, signal);
  }

  beginTurn(signal: AbortSignal, place: string): Promise<void> {
    return beginTurn(this.parts, signal, place);
  }

  now(key: string): number {
    return readClock(this.parts, key);
  }

  isRevised(key: string): boolean {
    return isRevised(this.parts, key);
  }

  noteStop(key: string, decision: StopDecision): void {
    noteStop(this.parts, key, decision);
  }

  noteDecision(key: string, decision: RuleDecision): void {
    noteDecision(this.parts, key, decision);
  }

  noteForEach(key: string, event: ForEachEvent, signal: AbortSignal): Promise<void> {
    return noteForEach(this.parts, key, event, signal);
  }

  recallForEach(key: string): ForEachEvent | undefined {
    return recallForEach(this.parts, key);
  }

  idAt(key: string): string {
    return idAt(this.parts.seed, key);
  }

  emit<Emitted extends Message>(key: string, draft: Emitted, hidden: boolean): Emitted {
    return emitMessage(this.parts, { key, draft, hidden });
  }

  emitChunk(chunk: Omit<ChunkEvent, "id" | "created_at">): void {
    this.parts.onChunk(chunkWithIdAndTime(chunk));
  }
}
