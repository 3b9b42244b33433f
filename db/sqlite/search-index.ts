// The full-text index of sessions, in FTS5. Its triggers are in the migration that makes it.
import type Sqlite from "better-sqlite3";
import { endsOpen } from "@/lib/base/search-words";
import type { Backlog, FoundLocation, LocationSearch, LocationWithWords, SearchIndex } from "../indexes";

/** The plus keeps FTS5 from running the whole search once for each of them. */
const OF_TEAM = `and +search_index.rowid in (
  select own.id from sessions join search_places as own on own.session_id = sessions.id where sessions.team_id = @teamId)`;

/** The first place of each session, in batches that grow fast, and read only as far as they are taken. */
function* firstOfEachSession(places: Iterable<FoundLocation>, firstSize: number): Generator<FoundLocation[]> {
  const seen = new Set<string>();
  let [batch, size]: [FoundLocation[], number] = [[], firstSize];
  for (const place of places) {
    if (seen.has(place.sessionId)) continue;
    seen.add(place.sessionId);
    if (batch.push(place) < size) continue;
    yield batch;
    [batch, size] = [[], 10 * size];
  }
  yield batch;
}

export class SqliteSearchIndex implements SearchIndex {
  private endOfBacklog: Sqlite.Statement<[], number | null> | undefined;

  constructor(private readonly client: Sqlite.Database) {}

  async backlogEnd(): Promise<number | null> {
    this.endOfBacklog ??= this.client.prepare<[], number | null>("select max(rowid) from search_backlog").pluck();
    return this.endOfBacklog.get() ?? null;
  }

  async takeBacklog(end: number, limit: number): Promise<Backlog[]> {
    return this.client
      .prepare<[number, number], Backlog>(
        "select session_id as sessionId, run_id as runId, after from search_backlog where rowid <= ? order by rowid limit ?",
      )
      .all(end, limit);
  }

  async add(places: LocationWithWords[]): Promise<void> {
    const addPlace = this.client.prepare("insert into search_places (session_id, run_id, seq) values (?, ?, ?)");
    const addWords = this.client.prepare("insert into search_index (rowid, words) values (?, ?)");
    const ids = places.map(({ sessionId, runId, seq }) => addPlace.run(sessionId, runId, seq).lastInsertRowid);
    for (const [index, { words }] of places.entries()) addWords.run(ids[index], words.join(" "));
  }

  /** The index is read only as far as it takes to find them. Words hold no quotes. */
  async latestLocations({ phrases, teamId, before, limit }: LocationSearch): Promise<FoundLocation[]> {
    const match = phrases.map((phrase) => `"${phrase.join(" ")}"${endsOpen(phrase) ? "*" : ""}`).join(" ");
    const bound = BigInt(before ?? Number.MAX_SAFE_INTEGER);
    const places = this.client
      .prepare<object, FoundLocation>(
        `select place.id, place.session_id as sessionId, place.run_id as runId, place.seq
         from search_index cross join search_places as place on place.id = search_index.rowid
         where search_index match @match and search_index.rowid < @bound ${teamId === undefined ? "" : OF_TEAM}
         order by search_index.rowid desc`,
      )
      .iterate({ match, bound, teamId });
    const latest: FoundLocation[] = [];
    for (const batch of firstOfEachSession(places, before === undefined ? limit : 2 * limit)) {
      const shown = new Set(before === undefined ? [] : this.matchingFrom(bound, match, batch));
      if (latest.push(...batch.filter(({ sessionId }) => !shown.has(sessionId))) >= limit) break;
    }
    return latest.slice(0, limit);
  }

  /** Which of these sessions also match at a later place, and so were on an earlier page. */
  private matchingFrom(bound: bigint, match: string, places: FoundLocation[]): string[] {
    return this.client
      .prepare<object, string>(
        `select distinct place.session_id
         from search_index cross join search_places as place on place.id = search_index.rowid
         where search_index match @match and search_index.rowid >= @bound and +search_index.rowid in (
           select id from search_places where session_id in (select value from json_each(@sessions)))`,
      )
      .pluck()
      .all({ match, bound, sessions: JSON.stringify(places.map(({ sessionId }) => sessionId)) });
  }
}
