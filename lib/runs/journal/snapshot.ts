import type { Database } from "@/db/database";
import { listSnapshotDeltas } from "@/db/runs/snapshots";
import type { Json, JsonObject } from "@/lib/base/json";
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

/** Snapshot `number`, or the latest. Undefined before the first. */
export async function loadSnapshot(
  database: Database,
  sessionId: string,
  number?: number,
): Promise<Snapshot | undefined> {
  const deltas = (await listSnapshotDeltas(database, sessionId, number)) as Delta[];
  return deltas.reduce<Json | undefined>(patch, undefined) as Snapshot | undefined;
}
