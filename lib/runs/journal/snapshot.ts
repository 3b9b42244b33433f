import { LRUCache } from "lru-cache";
import type { Database } from "@/db/database";
import { listSnapshotDeltas } from "@/db/runs/snapshots";
import { LARGEST_INTEGER } from "@/db/statements";
import type { JsonObject } from "@/lib/base/json";
import { freezeInSlices } from "@/lib/base/json/freeze";
import { memoizeByObject } from "@/lib/base/memoize";
import { checkMessagesAhead } from "@/lib/engine/context/message-list";
import { type Delta, patch } from "./delta";

/** What one run of a session leaves to the next. */
export type Snapshot = {
  /** The team's state in AutoGen's shape. */
  state: JsonObject;
  /** The calls made in each model lane. */
  positions: Record<string, number>;
  /** The last request in each lane, from which the next is stored as a difference. */
  requests: JsonObject;
};

/** In characters of JSON, for all sessions together. */
const CACHE_SIZE = 32 * 1024 * 1024;
const CACHE_MS = 15 * 60_000;
/** In characters. The messages of a state that has gained less are checked when it is loaded. */
const CHECKED_AT_ONCE = 500_000;

interface Loaded {
  number: number;
  snapshot: Snapshot | undefined;
  size: number;
}

/** The snapshot of each session that was loaded last. A stored snapshot never changes, so no entry goes stale. */
const cacheOf = memoizeByObject(
  (_: Database) =>
    new LRUCache<string, Loaded>({
      max: 100,
      maxSize: CACHE_SIZE,
      sizeCalculation: ({ size }) => size,
      ttl: CACHE_MS,
      ttlAutopurge: true,
    }),
);

/** Snapshot `number`, or the latest. Undefined before the first. It reads only what has come since the last call. */
export async function loadSnapshot(
  database: Database,
  sessionId: string,
  number = LARGEST_INTEGER,
): Promise<Snapshot | undefined> {
  const cache = cacheOf(database);
  const cached = cache.get(sessionId);
  const isEarlier = cached !== undefined && number < cached.number;
  let loaded: Loaded = (!isEarlier && cached) || { number: 0, snapshot: undefined, size: 1 };
  let sizeRead = 0;
  for (const row of await listSnapshotDeltas(database, sessionId, { after: loaded.number, until: number })) {
    const delta = row.delta as Delta;
    const deltaSize = await freezeInSlices(delta);
    sizeRead += deltaSize;
    const size = deltaSize + ("set" in delta ? 0 : loaded.size);
    loaded = { number: row.number, snapshot: patch(loaded.snapshot, delta) as Snapshot, size };
  }
  if (sizeRead > CHECKED_AT_ONCE) await checkMessagesAhead(loaded.snapshot?.state);
  if (loaded.snapshot && !isEarlier) cache.set(sessionId, loaded);
  return loaded.snapshot;
}

export function forgetSnapshot(database: Database, sessionId: string): void {
  cacheOf(database).delete(sessionId);
}
