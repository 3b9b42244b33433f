import { type Phrase, phrasesOf, type Snippet, snippetOf } from "@/lib/base/search-words";
import { splitNote } from "@/lib/protocol/attachments";
import type { Database } from "../database";
import { type Page, type PageRequest, toPage } from "../paging";
import { textsAt } from "./searchable-texts";
import { type Session, sessionsWithIds } from "./sessions";

/** `match` is the latest message that matches, and null when it is the title. */
export type FoundSession = Session & { match: { runId: string; eventId: number; snippet: Snippet } | null };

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
    const latest = await transaction.searchIndex.latestLocations(search);
    const { items: places, next } = toPage(latest, page, ({ id, sessionId }) => ({ time: id, id: sessionId }));
    const ids = places.map(({ sessionId }) => sessionId);
    const found = await sessionsWithIds(transaction, ids);
    const texts = new Map((await textsAt(transaction, places)).map(({ sessionId, text }) => [sessionId, text]));
    const items = places.flatMap(({ sessionId, runId, seq }) => {
      const [session, text] = [found.get(sessionId), texts.get(sessionId)];
      const match = text ? { runId, eventId: seq, snippet: messageSnippet(text, first) } : null;
      return session ? { ...session, match } : [];
    });
    return { items, next };
  });
}

/** The note of a message's files shows only when the match is in one of them. */
function messageSnippet(text: string, phrase: Phrase): Snippet {
  const { typed, note } = splitNote(text);
  const snippet = snippetOf(typed, phrase);
  return snippet.match || !note ? snippet : snippetOf(note.slice(note.indexOf("\n") + 1), phrase);
}
