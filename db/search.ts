import { and, asc, eq, gt, isNotNull, lt, sql } from "drizzle-orm";
import { isChatMessage } from "@/lib/config/messages";
import type { StoredEvent } from "@/lib/config/run-events";
import { phrasesOf, type Snippet, snippetOf, wordsOf } from "@/lib/config/search-words";
import type { Database, Transaction } from "./database";
import type { Backlog, WordedPlace } from "./indexes";
import { type Page, type PageRequest, toPage } from "./paging";
import { entries } from "./schema/runs";
import { searchBacklog, searchPlaces } from "./schema/search";
import { sessions } from "./schema/sessions";
import { type Session, sessionsWithIds } from "./sessions";
import { prepared } from "./statements";
import { unpack } from "./texts";

/** `match` is the latest message that matches, and null when it is the title. */
export type FoundSession = Session & { match: { runId: string; eventId: number; snippet: Snippet } | null };

/** About as many entries go into one transaction, so that it holds its lock only for a moment. */
const STEP = 200;
/** A longer text counts as several entries. */
const ENTRY_CHARACTERS = 1000;
const ENTRIES_PER_READ = 32;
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

const given = sql.placeholder;
const isOfItem = and(eq(searchBacklog.sessionId, given("sessionId")), eq(searchBacklog.runId, given("runId")));
const isRead = and(isOfItem, lt(searchBacklog.after, given("until")));

const statementsOf = prepared((transaction) => ({
  anyBacklog: transaction.select({ after: searchBacklog.after }).from(searchBacklog).limit(1).prepare(),
  clearRead: transaction.delete(searchBacklog).where(isRead).prepare(),
  skipRead: transaction
    .update(searchBacklog)
    .set({ after: sql`${given("until")}` })
    .where(isRead)
    .prepare(),
  events: transaction
    .select({ seq: entries.seq, event: entries.event })
    .from(entries)
    .where(and(eq(entries.runId, given("runId")), gt(entries.seq, given("after")), isNotNull(entries.event)))
    .orderBy(asc(entries.seq))
    .limit(given("limit"))
    .prepare(),
  title: transaction
    .select({ title: sessions.title })
    .from(sessions)
    .where(eq(sessions.id, given("sessionId")))
    .prepare(),
  dropTitle: transaction
    .delete(searchPlaces)
    .where(and(eq(searchPlaces.sessionId, given("sessionId")), eq(searchPlaces.runId, "")))
    .prepare(),
}));

type Texts = [seq: number, text: string][];

async function textsAfter(
  transaction: Transaction,
  { sessionId, runId, after }: Backlog,
  limit: number,
): Promise<Texts> {
  const rows = await statementsOf(transaction).events.all({ runId, after, limit });
  const packed = rows.map(({ event }) => event ?? "");
  const texts = (await unpack<StoredEvent>(transaction, sessionId, packed)).map((event) =>
    searchableParts(event).join("\n"),
  );
  return rows.map(({ seq }, index) => [seq, texts[index]?.slice(0, MOST_CHARACTERS) ?? ""]);
}

function weightOf(texts: Texts): number {
  return texts.reduce((weight, [, text]) => weight + 1 + text.length / ENTRY_CHARACTERS, 0);
}

/** The backlog is cleared first, so a title that comes too late to be read here is still in it. */
async function takeTitle(transaction: Transaction, item: Backlog): Promise<Texts> {
  const { clearRead, title, dropTitle } = statementsOf(transaction);
  await clearRead.run({ ...item, until: 1 });
  await dropTitle.run({ ...item });
  return [[0, (await title.get({ ...item }))?.title ?? ""]];
}

/** Only what was read is cleared from the backlog, to which the run may have added meanwhile. */
async function takeEntries(transaction: Transaction, item: Backlog, room: number): Promise<Texts> {
  const texts: Texts = [];
  let [until, hasMore] = [item.after, true];
  while (hasMore && weightOf(texts) < room) {
    const read = await textsAfter(transaction, { ...item, after: until }, ENTRIES_PER_READ);
    texts.push(...read);
    until = read.at(-1)?.[0] ?? until;
    hasMore = read.length === ENTRIES_PER_READ;
  }
  const { skipRead, clearRead } = statementsOf(transaction);
  await (hasMore ? skipRead : clearRead).run({ ...item, until: Math.max(until, item.after + 1) });
  return texts;
}

/** Indexes a part of the backlog. False when nothing is left of what was stored before the call. */
export async function indexBacklog(database: Database): Promise<boolean> {
  // An idle studio never takes the write lock.
  if (!(await database.query((builder) => statementsOf(builder).anyBacklog.get()))) return false;
  return database.write("search", async (transaction) => {
    const backlog = await transaction.searchIndex.takeBacklog(STEP);
    const taken = new Set<string>();
    const places: WordedPlace[] = [];
    let room = STEP;
    for (const item of backlog) {
      const { sessionId, runId } = item;
      if (room <= 0 || taken.has(sessionId + runId)) continue;
      taken.add(sessionId + runId);
      const texts = await (runId ? takeEntries(transaction, item, room) : takeTitle(transaction, item));
      places.push(...texts.map(([seq, text]) => ({ sessionId, runId, seq, words: wordsOf(text) })));
      room -= weightOf(texts);
    }
    await transaction.searchIndex.add(places.filter(({ words }) => words.length));
    return room <= 0 || backlog.length === STEP;
  });
}

export interface SearchRequest {
  query: string;
  teamId?: string | undefined;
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
  return database.read(async (transaction) => {
    const search = { phrases, teamId, before: page.after?.time, limit: page.limit + 1 };
    const latest = await transaction.searchIndex.latestPlaces(search);
    const { items: places, next } = toPage(latest, page, ({ id, sessionId }) => ({ time: id, id: sessionId }));
    const ids = places.map(({ sessionId }) => sessionId);
    const found = await sessionsWithIds(transaction, ids);
    const items: FoundSession[] = [];
    for (const { sessionId, runId, seq } of places) {
      const session = found.get(sessionId);
      const [, text] = (runId && (await textsAfter(transaction, { sessionId, runId, after: seq - 1 }, 1))[0]) || [];
      const match = text ? { runId, eventId: seq, snippet: snippetOf(text, first) } : null;
      if (session) items.push({ ...session, match });
    }
    return { items, next };
  });
}
