// The texts that search reads. Those of many sessions come in one statement, since each is a round trip on PostgreSQL.
import { type SQL, sql } from "drizzle-orm";
import { isChatMessage } from "@/lib/protocol/messages";
import type { StoredEvent } from "@/lib/protocol/run-events";
import type { Transaction } from "../database";
import type { Backlog, TextLocation } from "../indexes";
import { withoutFileData } from "../runs/packed-events";
import { hashesIn, joinRows, restore } from "../runs/texts";
import { inBatches } from "../statements";

const MOST_CHARACTERS = 200_000;

export interface LocatedText extends TextLocation {
  text: string;
}

function leaves(value: unknown): string[] {
  if (typeof value === "object") return Object.values(value ?? {}).flatMap(leaves);
  return [String(value)];
}

/** What was said, and what tools answered. */
function searchableParts(event: StoredEvent): string[] {
  if (event.type === "ToolCallExecutionEvent") return event.content.map(({ content }) => content);
  if (event.type === "CodeGenerationEvent") return [event.content];
  if (event.type === "CodeExecutionEvent") return [event.result.output];
  if (event.type === "MultiModalMessage") return event.content.filter((part) => typeof part === "string");
  return isChatMessage(event) ? leaves(event.content) : [];
}

function valuesOf(rows: SQL[]): SQL {
  return sql`values ${sql.join(rows, sql`, `)}`;
}

/** A hash stands for the same text in every session that has it. */
async function unpackEvents(
  transaction: Transaction,
  rows: { sessionId: string; event: string }[],
): Promise<StoredEvent[]> {
  const sessionOf = new Map(rows.flatMap(({ sessionId, event }) => hashesIn(event).map((hash) => [hash, sessionId])));
  const strings = new Map<string, string>();
  for (const batch of inBatches([...sessionOf])) {
    const found = await transaction.values<[string, string]>(sql`
      with wanted (hash, session_id) as (${valuesOf(batch.map(([hash, sessionId]) => sql`(${hash}, ${sessionId})`))})
      select hash, (select value from texts where texts.session_id = wanted.session_id and texts.hash = wanted.hash)
      from wanted`);
    for (const [hash, value] of found) {
      if (!value) continue;
      const whole = await joinRows(transaction, sessionOf.get(hash) ?? "", new Map([[hash, JSON.parse(value)]]));
      strings.set(hash, whole.get(hash) ?? "");
    }
  }
  return rows.map(({ event }) => restore(event, strings));
}

/** The first `limit` events that stand in that relation to one of the places, in the order of the places. */
async function readTexts(
  transaction: Transaction,
  places: TextLocation[],
  relation: SQL,
  limit: number,
): Promise<LocatedText[]> {
  if (!places.length) return [];
  const wanted = places.map(
    ({ sessionId, runId, seq }, turn) =>
      sql`(cast(${turn} as integer), ${sessionId}, ${runId}, cast(${seq} as bigint))`,
  );
  const found = await transaction.values<[string, string, number, string]>(sql`
    with wanted (turn, session_id, run_id, seq) as (${valuesOf(wanted)})
    select wanted.session_id, wanted.run_id, entries.seq, entries.event from wanted cross join entries
    where entries.run_id = wanted.run_id and entries.seq ${relation} wanted.seq and entries.event is not null
    order by wanted.turn, entries.seq limit ${limit}`);
  const rows = found.map(([sessionId, runId, seq, event]) => ({
    sessionId,
    runId,
    seq,
    event: withoutFileData(event, { runId, seq }),
  }));
  const texts = (await unpackEvents(transaction, rows)).map((event) => searchableParts(event).join("\n"));
  return rows.map(({ event, ...place }, index) => ({ ...place, text: texts[index]?.slice(0, MOST_CHARACTERS) ?? "" }));
}

export function textsAt(transaction: Transaction, places: TextLocation[]): Promise<LocatedText[]> {
  return readTexts(transaction, places, sql`=`, places.length);
}

/** An event that has nothing to search for comes with an empty text. */
export function textsAfter(transaction: Transaction, backlog: Backlog[], limit: number): Promise<LocatedText[]> {
  const places = backlog.map(({ after, ...run }) => ({ ...run, seq: after }));
  return readTexts(transaction, places, sql`>`, limit);
}
