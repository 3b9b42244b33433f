// The full-text index of sessions. A GIN index finds the places that hold the words, and phrases are then checked in
// their text, since a tsvector keeps too few positions. GIN cannot give the newest first, so each key starts with the
// number of its place's block, and blocks are searched from the newest until there are enough.
import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import { endsOpen, type Phrase } from "@/lib/base/search-words";
import type { Backlog, FoundLocation, LocationSearch, LocationWithWords, SearchIndex } from "../indexes";

/** As in the index's definition. */
const BLOCK = sql.raw("8192");
const MOST_BLOCKS_AT_ONCE = 16;
/** Shorter than a key of the index in any encoding. */
const WORD_START = /^.{0,32}/su;
/** A tsvector holds 1 MB of distinct keys. Only a text that was made to do so has more. */
const MOST_KEY_BYTES = 1_000_000;
const SCOPE_BYTES = 7;
const LONGEST_KEY_BYTES = 512;

function thoseThatFit(words: string[]): string[] {
  let bytes = 0;
  const firstLeftOut = [...new Set(words)].find((word) => {
    bytes += SCOPE_BYTES + Math.min(Buffer.byteLength(word), LONGEST_KEY_BYTES);
    return bytes > MOST_KEY_BYTES;
  });
  return firstLeftOut ? words.slice(0, words.indexOf(firstLeftOut)) : words;
}

/** The newest block alone, which is enough for a common word, and then more and more at once. */
function* groupsOf(oldest: number, newest: number): Generator<number[]> {
  for (let [next, size] = [newest, 1]; next >= oldest; size = Math.min(2 * size, MOST_BLOCKS_AT_ONCE))
    yield Array.from({ length: Math.min(size, next - oldest + 1) }, () => next--);
}

interface Wanted {
  words: Phrase;
  isOpen: boolean;
}

function keysIn(block: number, { words, isOpen }: Wanted): string[] {
  return words.map((word, place) => {
    const [start = ""] = WORD_START.exec(word) ?? [];
    const isPrefix = start !== word || (isOpen && place === words.length - 1);
    return `'${block}:${start.replace(/['\\]/g, "\\$&")}'${isPrefix ? ":*" : ""}`;
  });
}

function inText(wanted: Wanted[]): SQL {
  const texts = wanted.map(({ words, isOpen }) => ` ${words.join(" ")}${isOpen ? "" : " "}`);
  return sql.join(
    texts.map((text) => sql`strpos(words, ${text}) > 0`),
    sql` and `,
  );
}

export class PostgresSearchIndex implements SearchIndex {
  constructor(private readonly builder: SqliteRemoteDatabase) {}

  async backlogEnd(): Promise<number | null> {
    const [end] = await this.builder.values<[number | null]>(sql`select max(id) from search_backlog`);
    return end?.[0] ?? null;
  }

  /** This lock blocks only a deletion. */
  async takeBacklog(end: number, limit: number): Promise<Backlog[]> {
    const rows = await this.builder.values<[string, string, number]>(sql`
      select session_id, run_id, after from search_backlog join sessions on sessions.id = session_id
      where search_backlog.id <= ${end} order by search_backlog.id limit ${limit} for key share of sessions skip locked`);
    return rows.map(([sessionId, runId, after]) => ({ sessionId, runId, after }));
  }

  /** A place's first word is `@` and its team's id, which no query can spell. */
  async add(places: LocationWithWords[]): Promise<void> {
    const column = (of: (place: LocationWithWords) => unknown) => sql.param(places.map(of));
    await this.builder.run(sql`
      with added as (
        select nextval('search_places_id_seq') as id, * from unnest(
          ${column(({ sessionId }) => sessionId)}::text[], ${column(({ runId }) => runId)}::text[],
          ${column(({ seq }) => seq)}::bigint[], ${column(({ words }) => thoseThatFit(words).join(" "))}::text[]
        ) as given (session_id, run_id, seq, words)
      ), placed as (
        insert into search_places (id, session_id, run_id, seq) select id, session_id, run_id, seq from added
      )
      insert into search_words (id, session_id, words)
      select id, session_id, ' @' || (select team_id from sessions where id = session_id) || ' ' || words || ' ' from added`);
  }

  async latestLocations({ phrases, teamId, before, limit }: LocationSearch): Promise<FoundLocation[]> {
    const wanted = phrases.map((words) => ({ words, isOpen: endsOpen(words) }));
    if (teamId !== undefined) wanted.push({ words: [`@${teamId.replace(/[\0 ]/g, "?")}`], isOpen: false });
    const bound = before ?? Number.MAX_SAFE_INTEGER;
    const [[oldest, newest] = [0, -1]] = await this.builder.values<[number, number]>(
      sql`select coalesce(min(id) / ${BLOCK}, 0), coalesce(max(id) / ${BLOCK}, -1) from search_words where id < ${bound}`,
    );
    const latest = new Map<string, number>();
    for (const blocks of groupsOf(oldest, newest)) {
      for (const [sessionId, id] of await this.latestIn(blocks, wanted, { bound, limit }))
        if (!latest.has(sessionId)) latest.set(sessionId, id);
      if (latest.size >= limit) break;
    }
    const rows = await this.builder.values<[number, string, string, number]>(sql`
      select id, session_id, run_id, seq from search_places
      where id = any(${sql.param([...latest.values()].slice(0, limit))}) order by id desc`);
    return rows.map(([id, sessionId, runId, seq]) => ({ id, sessionId, runId, seq }));
  }

  /** `offset 0` and the plus make the planner keep this order of work, whatever its statistics say. */
  private latestIn(
    blocks: number[],
    wanted: Wanted[],
    { bound, limit }: { bound: number; limit: number },
  ): Promise<[sessionId: string, id: number][]> {
    const keys = blocks.map((block) => wanted.flatMap((one) => keysIn(block, one)).join(" & "));
    return this.builder.values(sql`
      select session_id, latest from (
        select session_id, max(id) as latest from search_words
        where array_to_tsvector(keys_of((id / ${BLOCK})::text, words)) @@ any(${sql.param(keys)}::tsquery[])
          and +id < ${bound} and ${inText(wanted)}
        group by session_id order by latest desc offset 0
      ) as found
      where not exists (
        select from search_places as later where later.session_id = found.session_id and +later.id >= ${bound}
          and (select ${inText(wanted)} from search_words where id = later.id) offset 0
      )
      order by latest desc limit ${limit}`);
  }
}
