import { type Failure, TeamwrightError, toFailure } from "@/lib/base/errors";
import { textOf } from "@/lib/base/json";
import { findKind } from "@/lib/config/registry";
import type { MemoryQuery } from "@/lib/engine/effects";
import type { MemoryContent } from "@/lib/protocol/messages";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { mismatch } from "../journal";
import { type EffectContext, eventOf } from "./context";

type QueryRecord = { contents: MemoryContent[] } | { error: Failure };

function nameOf({ memory: { provider, config } }: MemoryQuery): string {
  return textOf(config.collection_name) ?? textOf(config.name) ?? findKind(provider)?.label ?? provider;
}

/** A query changes nothing, so it has no intent to commit first, and one that a crash cut off is simply made again. */
export async function queryMemory(
  { journal, activity, live }: EffectContext,
  call: MemoryQuery,
  signal: AbortSignal,
): Promise<MemoryContent[]> {
  const { key, agent, query } = call;
  const entry = journal.replay(key);
  if (entry) {
    const record = entry.record as QueryRecord | null;
    if (record && "error" in record) throw new TeamwrightError(record.error.code, record.error.message);
    const isSame = eventOf(entry, "MemoryQueried").query === query || journal.isSettled(entry);
    if (!record || !isSame) throw mismatch(key);
    return record.contents;
  }
  return activity.work(signal, async () => {
    const start = performance.now();
    try {
      const contents = await live.queryMemory(call, signal, (text) => journal.notice(text, agent));
      const outcome = { found: contents.length, duration_ms: Math.round(performance.now() - start), at: timestamp() };
      journal.append(key, { type: "MemoryQueried", agent, memory: nameOf(call), query, ...outcome }, { contents });
      return contents;
    } catch (error) {
      if (!signal.aborted) journal.append(key, null, { error: { ...toFailure(error) } });
      throw error;
    }
  });
}
