// The texts that search reads. Those of many sessions come in one statement, since each is a round trip on PostgreSQL.
import { type SQL, sql } from "drizzle-orm";
import { isChatMessage } from "@/lib/protocol/messages";
import type { StoredEvent } from "@/lib/protocol/run-events";
import type { Transaction } from "../database";
import type { Backlog, TextLocation } from "../indexes";
import { withoutFileData } from "../runs/packed-events";
import { hashesIn, readRows, restore, type StoredText, textOf } from "../runs/texts";
import { inBatches } from "../statements";

const MOST_CHARACTERS = 200_000;
const PIECES_AT_ONCE = 16;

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

interface PackedEvent extends TextLocation {
  event: string;
}

/** A hash stands for the same text in every session that has it. */
async function readStored(transaction: Transaction, events: PackedEvent[]): Promise<Map<string, StoredText>> {
  const sessionOf = new Map(events.flatMap(({ sessionId, event }) => hashesIn(event).map((hash) => [hash, sessionId])));
  const stored = new Map<string, StoredText>();
  for (const batch of inBatches([...sessionOf])) {
    const found = await transaction.values<[string, string]>(sql`
      with wanted (hash, session_id) as (${valuesOf(batch.map(([hash, sessionId]) => sql`(${hash}, ${sessionId})`))})
      select hash, (select value from texts where texts.session_id = wanted.session_id and texts.hash = wanted.hash)
      from wanted`);
    for (const [hash, value] of found) if (value) stored.set(hash, JSON.parse(value));
  }
  return stored;
}

/** As much of a stored text as search can use, or a little more. */
async function readStart(transaction: Transaction, sessionId: string, row: StoredText): Promise<string> {
  if (typeof row === "string") return row;
  let text = "";
  const pieces = new Map<string, StoredText>();
  for (let count = 0; count < row.hashes.length && text.length < MOST_CHARACTERS; count += PIECES_AT_ONCE) {
    const hashes = row.hashes.slice(0, count + PIECES_AT_ONCE);
    for (const [hash, piece] of await readRows(transaction, sessionId, hashes.slice(count))) pieces.set(hash, piece);
    text = textOf({ ...row, hashes }, pieces);
  }
  return text;
}

/** The texts of the first events, until `most` characters have been read. */
async function unpackTexts(transaction: Transaction, events: PackedEvent[], most: number): Promise<LocatedText[]> {
  const stored = await readStored(transaction, events);
  const texts: LocatedText[] = [];
  let read = 0;
  for (const { event, ...place } of events) {
    const strings = new Map<string, string>();
    for (const hash of new Set(hashesIn(event))) {
      const row = stored.get(hash);
      if (row !== undefined) strings.set(hash, await readStart(transaction, place.sessionId, row));
    }
    const text = searchableParts(restore(event, strings)).join("\n");
    texts.push({ ...place, text: text.slice(0, MOST_CHARACTERS) });
    read += text.length;
    if (read >= most) break;
  }
  return texts;
}

/** The first `limit` events that stand in that relation to one of the places, in the order of the places. */
async function readEvents(
  transaction: Transaction,
  places: TextLocation[],
  relation: SQL,
  limit: number,
): Promise<PackedEvent[]> {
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
  return found.map(([sessionId, runId, seq, event]) => ({
    sessionId,
    runId,
    seq,
    event: withoutFileData(event, { runId, seq }),
  }));
}

export async function textsAt(transaction: Transaction, places: TextLocation[]): Promise<LocatedText[]> {
  const events = await readEvents(transaction, places, sql`=`, places.length);
  return unpackTexts(transaction, events, Number.POSITIVE_INFINITY);
}

/** It stops at either limit, and then `isCutOff`. An event that has nothing to search for comes with an empty text. */
export async function textsAfter(
  transaction: Transaction,
  backlog: Backlog[],
  most: { entries: number; characters: number },
): Promise<{ texts: LocatedText[]; isCutOff: boolean }> {
  const places = backlog.map(({ after, ...run }) => ({ ...run, seq: after }));
  const events = await readEvents(transaction, places, sql`>`, most.entries);
  const texts = await unpackTexts(transaction, events, most.characters);
  return { texts, isCutOff: events.length === most.entries || texts.length < events.length };
}
