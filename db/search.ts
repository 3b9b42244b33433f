import { and, asc, eq, gt, isNotNull } from "drizzle-orm";
import { isChatMessage } from "@/lib/config/messages";
import type { StoredEvent } from "@/lib/config/run-events";
import { phrasesOf, type Snippet, snippetOf, wordsOf } from "@/lib/config/search-words";
import { type Database, read, type Transaction, write } from "./database";
import type { Page, PageRequest } from "./paging";
import { entries } from "./schema/runs";
import { searchBacklog, searchPlaces } from "./schema/search";
import { sessions } from "./schema/sessions";
import { indexWords, matchingPlaces, type Place } from "./search-index";
import { type Session, sessionsWithIds } from "./sessions";
import { unpack } from "./texts";

/** `match` is the latest message that matches, and null when it is the title. */
export type FoundSession = Session & { match: { runId: string; eventId: number; snippet: Snippet } | null };

type Backlog = typeof searchBacklog.$inferSelect;

/** Entries per transaction, so that the write lock is held only for a moment. */
const STEP = 200;
const MOST_CHARACTERS = 200_000;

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

function textsAfter(transaction: Transaction, { sessionId, runId, after }: Backlog, limit: number): [number, string][] {
  const rows = transaction
    .select({ seq: entries.seq, event: entries.event })
    .from(entries)
    .where(and(eq(entries.runId, runId), gt(entries.seq, after), isNotNull(entries.event)))
    .orderBy(asc(entries.seq))
    .limit(limit)
    .all();
  const packed = rows.map(({ event }) => event ?? "");
  const texts = unpack<StoredEvent>(transaction, sessionId, packed).map((event) => searchableParts(event).join("\n"));
  return rows.map(({ seq }, index) => [seq, texts[index]?.slice(0, MOST_CHARACTERS) ?? ""]);
}

function addPlace(transaction: Transaction, place: Place, text: string): void {
  const words = wordsOf(text);
  if (!words.length) return;
  const { id } = transaction.insert(searchPlaces).values(place).returning({ id: searchPlaces.id }).get();
  indexWords(transaction, id, words);
}

function indexTitle(transaction: Transaction, sessionId: string): void {
  const row = transaction.select({ title: sessions.title }).from(sessions).where(eq(sessions.id, sessionId)).get();
  transaction
    .delete(searchPlaces)
    .where(and(eq(searchPlaces.sessionId, sessionId), eq(searchPlaces.runId, "")))
    .run();
  addPlace(transaction, { sessionId, runId: "", seq: 0 }, row?.title ?? "");
}

/** Indexes a part of the backlog. False when there was none. */
export async function indexBacklog(database: Database): Promise<boolean> {
  if (!database.select().from(searchBacklog).limit(1).get()) return false; // An idle studio never takes the write lock.
  write(database, (transaction) => {
    let room = STEP;
    for (const item of transaction.select().from(searchBacklog).limit(STEP).all()) {
      const { sessionId, runId } = item;
      const isItem = and(eq(searchBacklog.sessionId, sessionId), eq(searchBacklog.runId, runId));
      const texts = runId ? textsAfter(transaction, item, STEP) : [];
      if (!runId) indexTitle(transaction, sessionId);
      for (const [seq, text] of texts) addPlace(transaction, { sessionId, runId, seq }, text);
      const [after] = texts[STEP - 1] ?? [];
      if (after) transaction.update(searchBacklog).set({ after }).where(isItem).run();
      else transaction.delete(searchBacklog).where(isItem).run();
      room -= texts.length + 1;
      if (room <= 0) break;
    }
  });
  return true;
}

export interface SearchRequest {
  query: string;
  teamId?: string | undefined;
  /** Its cursor counts the sessions that earlier pages held. */
  page: PageRequest;
}

/** The sessions with a title or a message that holds the whole query, the latest match first. */
export async function searchSessions(
  database: Database,
  { query, teamId, page }: SearchRequest,
): Promise<Page<FoundSession>> {
  const phrases = phrasesOf(query);
  const [first] = phrases;
  if (!first) return { items: [], next: null };
  const start = page.after?.time ?? 0;
  const end = start + page.limit;
  return read(database, (transaction) => {
    const latest = new Map<string, Place>();
    for (const place of matchingPlaces(database, phrases, teamId)) {
      if (!latest.has(place.sessionId)) latest.set(place.sessionId, place);
      if (latest.size > end) break;
    }
    const ids = [...latest.keys()].slice(start, end);
    const found = sessionsWithIds(transaction, ids);
    const items = [...latest.values()].slice(start, end).flatMap(({ sessionId, runId, seq }) => {
      const session = found.get(sessionId);
      const [, text] = (runId && textsAfter(transaction, { sessionId, runId, after: seq - 1 }, 1)[0]) || [];
      const match = text ? { runId, eventId: seq, snippet: snippetOf(text, first) } : null;
      return session ? [{ ...session, match }] : [];
    });
    return { items, next: latest.size > end ? `${end}.${ids.at(-1)}` : null };
  });
}
