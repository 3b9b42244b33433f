import type { Database } from "@/db/database";
import { listEntries } from "@/db/entries";
import type { Run } from "@/db/runs";
import { getAt } from "@/lib/config/json";
import type { CreateResult } from "@/lib/config/messages";
import type { ModelRequest } from "@/lib/engine/effects";
import { patch } from "./delta";
import type { RequestRecord } from "./journalled/model";
import { endKey } from "./journalled/recording";
import { loadSnapshot } from "./snapshot";

export interface ModelCallDetails {
  request: ModelRequest;
  /** Null while the call is under way, and after it failed. */
  result: CreateResult | null;
}

/** Rebuilds what one model call was sent, from the differences in its lane. */
export async function readModelCall(database: Database, run: Run, call: string): Promise<ModelCallDetails | undefined> {
  const entries = await listEntries(database, { runId: run.id, sessionId: run.sessionId });
  const starts = entries.filter(({ event }) => event?.type === "ModelCallStarted");
  const index = starts.findIndex(({ key }) => key === call);
  if (index < 0) return undefined;
  const records = starts.slice(0, index + 1).map(({ record }) => record as RequestRecord);
  const lane = records.at(-1)?.lane ?? "";
  const snapshot = await loadSnapshot(database, run.sessionId, run.startSnapshot ?? 0);
  const request = records
    .filter((record) => record.lane === lane)
    .reduce((previous, { delta }) => patch(previous, delta), getAt(snapshot, ["requests", lane]));
  const result = entries.find(({ key }) => key === endKey(call))?.record ?? null;
  return { request: request as ModelRequest, result: result as CreateResult | null };
}
