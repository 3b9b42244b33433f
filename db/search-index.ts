// The full-text index of sessions, in SQLite's FTS5. Its triggers are in the migration that makes it.
import { sql } from "drizzle-orm";
import { endsOpen, type Phrase } from "@/lib/config/search-words";
import type { Database, Transaction } from "./database";

export interface Place {
  sessionId: string;
  runId: string;
  seq: number;
}

export function indexWords(transaction: Transaction, placeId: number, words: string[]): void {
  transaction.run(sql`insert into search_index (rowid, words) values (${placeId}, ${words.join(" ")})`);
}

/** The places that hold every phrase, newest first, read only as far as they are taken. Words hold no quotes. */
export function matchingPlaces(database: Database, phrases: Phrase[], teamId: string | undefined): Iterable<Place> {
  const match = phrases.map((phrase) => `"${phrase.join(" ")}"${endsOpen(phrase) ? "*" : ""}`).join(" ");
  return database.$client
    .prepare<{ match: string; teamId: string | null }, Place>(
      `select place.session_id as sessionId, place.run_id as runId, place.seq
       from search_index join search_places as place on place.id = search_index.rowid
       where search_index match @match
         and (@teamId is null or exists (select 1 from sessions where id = place.session_id and team_id = @teamId))
       order by search_index.rowid desc`,
    )
    .iterate({ match, teamId: teamId ?? null });
}
