// A run's events in pages of bounded size, for readers that may be slow to take them.
import { and, asc, eq, gt, sql } from "drizzle-orm";
import { jsonSize } from "@/lib/base/json/size";
import { WeakValues } from "@/lib/base/weak-values";
import type { StoredEvent } from "@/lib/protocol/run-events";
import type { Database } from "../database";
import { entries } from "../schema/runs";
import { prepared } from "../statements";
import type { Entry } from "./entries";
import type { RunKey } from "./runs";
import { hashesIn, unpack } from "./texts";

const PAGE_ENTRIES = 500;
/** In characters. A page ends with the event that reaches it. */
export const PAGE_SIZE = 128_000;
/** A text's size is known only once it has been read, so few are read at once. */
const TEXTS_AT_ONCE = 8;

export interface EventPage {
  entries: Pick<Entry, "seq" | "event">[];
  /** More may be stored. */
  isFull: boolean;
}

type Row = { seq: number; event: string | null };

/** An event cannot be split between pages, so its readers share one that is larger than a page. */
const largeEvents = new WeakValues<StoredEvent>();

const selectRows = prepared((builder) =>
  builder
    .select({ seq: entries.seq, event: entries.event })
    .from(entries)
    .where(and(eq(entries.runId, sql.placeholder("runId")), gt(entries.seq, sql.placeholder("after"))))
    .orderBy(asc(entries.seq))
    .limit(PAGE_ENTRIES)
    .prepare(),
);

function* inGroups(rows: Row[]): Generator<Row[]> {
  let [start, texts] = [0, 0];
  for (const [index, { event }] of rows.entries()) {
    texts += hashesIn(event ?? "").length;
    if (texts < TEXTS_AT_ONCE && index < rows.length - 1) continue;
    yield rows.slice(start, index + 1);
    [start, texts] = [index + 1, 0];
  }
}

export function readEventPage(database: Database, { runId, sessionId }: RunKey, after: number): Promise<EventPage> {
  const keyOf = (seq: number): string => `${runId} ${seq}`;
  return database.read(async (transaction) => {
    const rows = await selectRows(transaction).all({ runId, after });
    const page: EventPage["entries"] = [];
    let size = 0;
    for (const group of inGroups(rows)) {
      const shared = group.map(({ seq }) => largeEvents.get(keyOf(seq)));
      const firstShared = shared.findIndex(Boolean);
      const packed = group.slice(0, firstShared < 0 ? undefined : firstShared).map(({ event }) => event ?? "null");
      const events = await unpack<Entry["event"]>(transaction, sessionId, packed);
      for (const [index, { seq }] of group.entries()) {
        const event = shared[index] ?? events[index] ?? null;
        const own = jsonSize(event);
        page.push({ seq, event: event && own >= PAGE_SIZE ? largeEvents.share(keyOf(seq), event) : event });
        size += own;
        if (size >= PAGE_SIZE) return { entries: page, isFull: true };
      }
    }
    return { entries: page, isFull: rows.length === PAGE_ENTRIES };
  });
}
