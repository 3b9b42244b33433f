import { and, asc, eq, gt, isNotNull } from "drizzle-orm";
import { isChatMessage } from "@/lib/config/messages";
import type { StoredEvent } from "@/lib/config/run-events";
import { phrasesOf, type Snippet, snippetOf, wordsOf } from "@/lib/config/search-words";
import type { Database, Transaction } from "./database";
import type { Place } from "./indexes";
import type { Page, PageRequest } from "./paging";
import { entries } from "./schema/runs";
import { searchBacklog, searchPlaces } from "./schema/search";
import { sessions } from "./schema/sessions";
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

async function textsAfter(
  transaction: Transaction,
  { sessionId, runId, after }: Backlog,
  limit: number,
): Promise<[number, string][]> {
  const rows = await transaction
    .select({ seq: entries.seq, event: entries.event })
    .from(entries)
    .where(and(eq(entries.runId, runId), gt(entries.seq, after), isNotNull(entries.event)))
    .orderBy(asc(entries.seq))
    .limit(limit)
    .all();
  const packed = rows.map(({ event }) => event ?? "");
  const texts = (await unpack<StoredEvent>(transaction, sessionId, packed)).map((event) =>
    searchableParts(event).join("\n"),
  );
  return rows.map(({ seq }, index) => [seq, texts[index]?.slice(0, MOST_CHARACTERS) ?? ""]);
}

async function addPlace(transaction: Transaction, place: Place, text: string): Promise<void> {
  const words = wordsOf(text);
  if (!words.length) return;
  const { id } = await transaction.insert(searchPlaces).values(place).returning({ id: searchPlaces.id }).get();
  await transaction.searchIndex.add(id, words);
}

async function indexTitle(transaction: Transaction, sessionId: string): Promise<void> {
  const row = await transaction
    .select({ title: sessions.title })
    .from(sessions)
    .where(eq(sessions.id, sessionId))
    .get();
  await transaction
    .delete(searchPlaces)
    .where(and(eq(searchPlaces.sessionId, sessionId), eq(searchPlaces.runId, "")))
    .run();
  await addPlace(transaction, { sessionId, runId: "", seq: 0 }, row?.title ?? "");
}

/** Indexes a part of the backlog. False when there was none. */
export async function indexBacklog(database: Database): Promise<boolean> {
  if (!(await database.query((builder) => builder.select().from(searchBacklog).limit(1).get()))) return false; // An idle studio never takes the write lock.
  await database.write("search", async (transaction) => {
    let room = STEP;
    for (const item of await transaction.select().from(searchBacklog).limit(STEP).all()) {
      const { sessionId, runId } = item;
      const isItem = and(eq(searchBacklog.sessionId, sessionId), eq(searchBacklog.runId, runId));
      const texts = runId ? await textsAfter(transaction, item, STEP) : [];
      if (!runId) await indexTitle(transaction, sessionId);
      for (const [seq, text] of texts) await addPlace(transaction, { sessionId, runId, seq }, text);
      const [after] = texts[STEP - 1] ?? [];
      if (after) await transaction.update(searchBacklog).set({ after }).where(isItem).run();
      else await transaction.delete(searchBacklog).where(isItem).run();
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
  return database.read(async (transaction) => {
    const latest = await transaction.searchIndex.latestPlaces({ phrases, teamId, limit: end + 1 });
    const places = latest.slice(start, end);
    const ids = places.map(({ sessionId }) => sessionId);
    const found = await sessionsWithIds(transaction, ids);
    const items: FoundSession[] = [];
    for (const { sessionId, runId, seq } of places) {
      const session = found.get(sessionId);
      const [, text] = (runId && (await textsAfter(transaction, { sessionId, runId, after: seq - 1 }, 1))[0]) || [];
      const match = text ? { runId, eventId: seq, snippet: snippetOf(text, first) } : null;
      if (session) items.push({ ...session, match });
    }
    return { items, next: latest.length > end ? `${end}.${ids.at(-1)}` : null };
  });
}
