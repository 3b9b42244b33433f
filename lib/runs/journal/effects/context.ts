import type { Entry } from "@/db/runs/entries";
import type { ChunkEvent } from "@/lib/protocol/messages";
import type { TraceEvent } from "@/lib/protocol/run-events";
import type { BudgetTracker } from "@/lib/runtime/budget-tracker";
import type { LiveEffects } from "@/lib/runtime/live-effects";
import type { Activity } from "../activity";
import { type Journal, mismatch } from "../journal";
import type { RequestHistory } from "../request-history";

/** What the effects of one execution work with. */
export interface EffectContext {
  journal: Journal;
  activity: Activity;
  live: LiveEffects;
  seed: string;
  requests: RequestHistory;
  budgetTracker: BudgetTracker;
  /** Taken off the time, so that a time limit does not count the days between a run and its fork. */
  clockLag: number;
  onChunk(chunk: ChunkEvent): void;
}

export function eventOf<Type extends TraceEvent["type"]>(
  entry: Entry,
  type: Type,
): Extract<TraceEvent, { type: Type }> {
  if (entry.event?.type !== type) throw mismatch(entry.key);
  return entry.event as Extract<TraceEvent, { type: Type }>;
}

/** A call that a crash cut off is made again under a new key, so the journal keeps both attempts. */
export function attemptKey(key: string, attempt: number): string {
  return attempt ? `${key}#${attempt}` : key;
}

export function endKey(call: string): string {
  return `${call}:end`;
}
