// The full-text index of sessions, in FTS5. Its triggers are in the migration that makes it.
import type Sqlite from "better-sqlite3";
import { endsOpen } from "@/lib/config/search-words";
import type { Backlog, FoundPlace, PlaceSearch, SearchIndex, WordedPlace } from "../indexes";

/** The plus keeps FTS5 from running the whole search once for each of them. */
const OF_TEAM = `and +search_index.rowid in (
  select own.id from sessions join search_places as own on own.session_id = sessions.id where sessions.team_id = @teamId)`;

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
  async latestPlaces({ phrases, teamId, before, limit }: PlaceSearch): Promise<FoundPlace[]> {
    const match = phrases.map((phrase) => `"${phrase.join(" ")}"${endsOpen(phrase) ? "*" : ""}`).join(" ");
    const bound = BigInt(before ?? Number.MAX_SAFE_INTEGER);
    const places = this.client
      .prepare<object, FoundPlace>(
        `select place.id, place.session_id as sessionId, place.run_id as runId, place.seq
         from search_index cross join search_places as place on place.id = search_index.rowid
         where search_index match @match and search_index.rowid < @bound ${teamId === undefined ? "" : OF_TEAM}
         order by search_index.rowid desc`,
      )
      .iterate({ match, bound, teamId });
    const wasListed = this.matchesFrom(bound, match);
    const seen = new Set<string>();
    const latest: FoundPlace[] = [];
    for (const place of places) {
      if (!seen.has(place.sessionId) && !wasListed(place.sessionId) && latest.push(place) === limit) break;
      seen.add(place.sessionId);
    }
    return latest;
  }

  /** Tells whether a session has a match from that place on. */
  private matchesFrom(bound: bigint, match: string): (sessionId: string) => boolean {
    const ids = (query: string) => this.client.prepare<unknown[], number>(query).pluck();
    const ofSession = ids("select id from search_places where session_id = ? and +id >= ?");
    const matches = ids("select rowid from search_index where search_index match ? and rowid >= ?");
    let matching: Set<number> | undefined;
    return (sessionId) =>
      ofSession.all(sessionId, bound).some((id) => {
        matching ??= new Set(matches.all(match, bound));
        return matching.has(id);
      });
  }
}
