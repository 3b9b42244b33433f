import type { Entry } from "@/db/runs/entries";
import { type Json, type JsonObject, sameJson } from "@/lib/base/json";
import { itemOf } from "@/lib/protocol/for-each";
import { type Delta, diff, patch } from "./delta";

/** A request, as its difference from the one before it in its lane. A lane is the sequence of one caller's requests. */
export type LaneRecord = { lane: string; delta?: Delta };

interface Lane {
  value: Json | undefined;
  /** The recorded differences that have not been applied yet, latest first. */
  ahead: (LaneRecord & { seq: number })[];
}

/** A call's start holds the engine's request, and its end the body that the provider was sent. */
export function laneRecordOf({ event, record }: Entry): LaneRecord | undefined {
  if (event?.type === "ModelCallStarted") return record as LaneRecord;
  return event?.type === "ModelCallFinished" ? (record?.sent as LaneRecord | undefined) : undefined;
}

/** The last request of each caller. It follows the journal's order, whichever calls a replay comes to. */
export class RequestHistory {
  private readonly lanes = new Map<string, Lane>();

  constructor(start: JsonObject | undefined, recorded: Entry[]) {
    for (const [name, value] of Object.entries(start ?? {})) this.lanes.set(name, { value, ahead: [] });
    for (const entry of recorded.toReversed()) {
      const record = laneRecordOf(entry);
      if (record) this.laneAt(record.lane, 0).ahead.push({ ...record, seq: entry.seq });
    }
  }

  /** The request that an entry records. The entries of one lane must be read in their order. */
  read(entry: Entry): Json | undefined {
    const record = laneRecordOf(entry);
    return record && this.laneAt(record.lane, entry.seq).value;
  }

  matches(entry: Entry, request: Json): boolean {
    const lane = this.laneAt(laneRecordOf(entry)?.lane ?? "", entry.seq);
    if (!sameJson(lane.value, request)) return false;
    // The engine's next request shares its messages with this one, which makes that comparison quick.
    lane.value = request;
    return true;
  }

  add(name: string, request: Json): LaneRecord {
    const lane = this.laneAt(name);
    const delta = diff(lane.value, request);
    lane.value = request;
    return { lane: name, delta };
  }

  /** The lanes of a for-each's items end with the run. */
  latest(): JsonObject {
    const lasting = [...this.lanes.keys()].filter((name) => itemOf(name.replace(/^sent:/, "")) === undefined);
    return Object.fromEntries(lasting.map((name) => [name, this.laneAt(name).value]));
  }

  private laneAt(name: string, seq = Number.MAX_SAFE_INTEGER): Lane {
    const lane = this.lanes.get(name) ?? { value: undefined, ahead: [] };
    this.lanes.set(name, lane);
    while ((lane.ahead.at(-1)?.seq ?? Number.POSITIVE_INFINITY) <= seq) {
      lane.value = patch(lane.value, lane.ahead.pop()?.delta);
    }
    return lane;
  }
}
