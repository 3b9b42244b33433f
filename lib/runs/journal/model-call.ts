import type { Database } from "@/db/database";
import { listEntries } from "@/db/runs/entries";
import type { Run } from "@/db/runs/runs";
import type { Json } from "@/lib/base/json";
import type { ModelRequest } from "@/lib/engine/effects";
import type { CreateResult } from "@/lib/protocol/messages";
import { endKey } from "./effects/context";
import { replyIn } from "./effects/model";
import { NOT_REPLAYED } from "./journal";
import { laneRecordOf, RequestHistory } from "./request-history";
import { loadSnapshot } from "./snapshot";

export interface ModelCallDetails {
  request: ModelRequest;
  /** The body of the last attempt, as the provider got it. Null until the call ends, and when no provider was asked. */
  sent: Json;
  /** Null while the call is under way, and after it failed. */
  result: CreateResult | null;
}

/** Rebuilds what one model call was sent, from the differences in its lane. */
export async function readModelCall(database: Database, run: Run, call: string): Promise<ModelCallDetails | undefined> {
  const journal = { runId: run.id, sessionId: run.sessionId };
  const ends = await listEntries(database, { ...journal, keys: [call, endKey(call), NOT_REPLAYED] });
  const started = ends.find(({ event }) => event?.type === "ModelCallStarted" && event.call === call);
  if (!started) return undefined;
  const ended = ends.find(({ event }) => event?.type === "ModelCallFinished" && event.call === call);
  const names = [started, ended].flatMap((entry) => (entry && laneRecordOf(entry)?.lane) ?? []);
  const earlier = await listEntries(database, { ...journal, until: (ended ?? started).seq, lanes: names });
  const history = new RequestHistory(
    (await loadSnapshot(database, run.sessionId, run.startSnapshot ?? 0))?.requests,
    earlier,
  );
  return {
    request: history.read(started) as ModelRequest,
    sent: (ended && history.read(ended)) ?? null,
    result: ended?.record?.content === undefined ? null : replyIn(ended.record),
  };
}
