// The full-text index of sessions, in FTS5. Its triggers are in the migration that makes it.
import type Sqlite from "better-sqlite3";
import { endsOpen } from "@/lib/config/search-words";
import type { Backlog, Place, PlaceSearch, SearchIndex, WordedPlace } from "../indexes";

export class SqliteSearchIndex implements SearchIndex {
  constructor(private readonly client: Sqlite.Database) {}

  async takeBacklog(limit: number): Promise<Backlog[]> {
    return this.client
      .prepare<[number], Backlog>(
        "select session_id as sessionId, run_id as runId, after from search_backlog order by rowid limit ?",
      )
      .all(limit);
  }

  /** Places go first: any other statement between two of its own would have FTS5 write out a segment. */
  async add(places: WordedPlace[]): Promise<void> {
    const addPlace = this.client.prepare("insert into search_places (session_id, run_id, seq) values (?, ?, ?)");
    const addWords = this.client.prepare("insert into search_index (rowid, words) values (?, ?)");
    const ids = places.map(({ sessionId, runId, seq }) => addPlace.run(sessionId, runId, seq).lastInsertRowid);
    for (const [index, { words }] of places.entries()) addWords.run(ids[index], words.join(" "));
  }

  /** The index is read only as far as it takes to find them. Words hold no quotes. */
  async latestPlaces({ phrases, teamId, limit }: PlaceSearch): Promise<Place[]> {
    const match = phrases.map((phrase) => `"${phrase.join(" ")}"${endsOpen(phrase) ? "*" : ""}`).join(" ");
    const places = this.client
      .prepare<{ match: string; teamId: string | null }, Place>(
        `select place.session_id as sessionId, place.run_id as runId, place.seq
         from search_index join search_places as place on place.id = search_index.rowid
         where search_index match @match
           and (@teamId is null or exists (select 1 from sessions where id = place.session_id and team_id = @teamId))
         order by search_index.rowid desc`,
      )
      .iterate({ match, teamId: teamId ?? null });
    const latest = new Map<string, Place>();
    for (const place of places) {
      if (!latest.has(place.sessionId)) latest.set(place.sessionId, place);
      if (latest.size === limit) break;
    }
    return [...latest.values()];
  }
}
