// The full-text index of sessions, in FTS5. Its triggers are in the migration that makes it.
import type Sqlite from "better-sqlite3";
import { endsOpen } from "@/lib/config/search-words";
import type { Place, SearchIndex } from "../indexes";

export class SqliteSearchIndex implements SearchIndex {
  private insert: Sqlite.Statement<[number, string]> | undefined;

  constructor(private readonly client: Sqlite.Database) {}

  async add(placeId: number, words: string[]): Promise<void> {
    this.insert ??= this.client.prepare("insert into search_index (rowid, words) values (?, ?)");
    this.insert.run(placeId, words.join(" "));
  }

  /** The index is read only as far as it takes to find them. Words hold no quotes. */
  async latestPlaces({ phrases, teamId, limit }: Parameters<SearchIndex["latestPlaces"]>[0]): Promise<Place[]> {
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
