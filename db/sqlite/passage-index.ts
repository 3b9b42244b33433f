// Each collection has an FTS5 table and a vec0 table of its own, since vectors differ in length between models.
import type Sqlite from "better-sqlite3";
import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import { load } from "sqlite-vec";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import {
  bytesOf,
  type IndexedCollection,
  type PassageIndex,
  type PassageVector,
  type TermCount,
  type VectorQuery,
  vectorOf,
} from "../indexes";

const MAPPED_BYTES = 1024 ** 3;
const MANY_DELETIONS = 100;

const words = (id: string) => sql.identifier(`words_${id}`);
const vectors = (id: string) => sql.identifier(`vectors_${id}`);
const phraseOf = (term: string): string => `"${term.replaceAll('"', '""')}"`;
const holding = (id: string, match: string) => sql`from ${words(id)} where ${words(id)} match ${match}`;

export class SqlitePassageIndex implements PassageIndex {
  private hasVectors = false;

  constructor(
    private readonly builder: SqliteRemoteDatabase,
    private readonly client: Sqlite.Database,
  ) {}

  /** The extension is loaded when a collection first needs it. */
  enableVectors(): void {
    if (this.hasVectors) return;
    try {
      load(this.client);
    } catch (cause) {
      throw new TeamwrightError(
        "unavailable",
        `Vector search cannot start on this system (${messageOf(cause)}); use keyword search.`,
        { cause },
      );
    }
    // A search reads every vector, which takes a third less time from mapped pages.
    this.client.pragma(`mmap_size = ${MAPPED_BYTES}`);
    this.hasVectors = true;
  }

  async createWords(id: string): Promise<void> {
    await this.builder.run(
      sql`create virtual table ${words(id)} using fts5(text, content='', contentless_delete=1, tokenize='porter unicode61 remove_diacritics 2')`,
    );
  }

  async createVectors(id: string, dimensions: number): Promise<void> {
    await this.builder.run(
      sql`create virtual table ${vectors(id)} using vec0(vector float[${sql.raw(String(dimensions))}], chunk_size=256)`,
    );
  }

  async drop(id: string): Promise<void> {
    for (const table of [words(id), vectors(id)]) await this.builder.run(sql`drop table if exists ${table}`);
  }

  async addWords(id: string, rows: { id: number; text: string }[]): Promise<void> {
    const values = rows.map((row) => sql`(${BigInt(row.id)}, ${row.text})`);
    if (!values.length) return;
    await this.builder.run(sql`insert into ${words(id)} (rowid, text) values ${sql.join(values, sql`, `)}`);
  }

  async addVectors(id: string, rows: PassageVector[]): Promise<void> {
    const values = rows.map((row) => sql`(${BigInt(row.id)}, ${bytesOf(row.vector)})`);
    if (!values.length) return;
    await this.builder.run(sql`insert into ${vectors(id)} (rowid, vector) values ${sql.join(values, sql`, `)}`);
  }

  async remove({ id, dimensions }: IndexedCollection, passageIds: number[]): Promise<void> {
    // FTS5 would rewrite the index again and again as it empties, on this thread. The purge process does that once.
    if (passageIds.length >= MANY_DELETIONS)
      await this.builder.run(sql`insert into ${words(id)} (${words(id)}, rank) values ('deletemerge', 0)`);
    for (const table of dimensions ? [words(id), vectors(id)] : [words(id)])
      for (const passageId of passageIds)
        await this.builder.run(sql`delete from ${table} where rowid = ${BigInt(passageId)}`);
  }

  async readVectors(id: string, passageIds: number[]): Promise<PassageVector[]> {
    const rows: PassageVector[] = [];
    for (const passageId of passageIds) {
      const query = sql`select vector from ${vectors(id)} where rowid = ${BigInt(passageId)}`;
      for (const [bytes] of await this.builder.values<[Buffer]>(query))
        rows.push({ id: passageId, vector: vectorOf(bytes) });
    }
    return rows;
  }

  async countPassagesWith(id: string, term: string): Promise<number> {
    const [count = 0] = await this.column(sql`select count(*) ${holding(id, phraseOf(term))}`);
    return count;
  }

  passagesWith(id: string, term: string, passageIds: number[]): Promise<number[]> {
    return this.column(sql`select rowid ${holding(id, phraseOf(term))} and rowid in ${passageIds.map(BigInt)}`);
  }

  bestByWords(id: string, terms: TermCount[], limit: number): Promise<number[]> {
    const match = terms.map(({ term }) => phraseOf(term)).join(" OR ");
    return this.column(sql`select rowid ${holding(id, match)} order by rank limit ${limit}`);
  }

  async nearest(id: string, { vector, limit, others }: VectorQuery): Promise<[number, number][]> {
    const blob = bytesOf(vector);
    const cosines = new Map<number, number>();
    const measure = async (query: SQL): Promise<void> => {
      for (const [passageId, distance] of await this.builder.values<[number, number]>(query))
        cosines.set(passageId, 1 - distance ** 2 / 2);
    };
    await measure(sql`select rowid, distance from ${vectors(id)} where vector match ${blob} and k = ${BigInt(limit)}`);
    for (const passageId of [...others].filter((one) => !cosines.has(one)))
      await measure(
        sql`select rowid, vec_distance_l2(vector, ${blob}) from ${vectors(id)} where rowid = ${BigInt(passageId)}`,
      );
    return [...cosines];
  }

  private async column(query: SQL): Promise<number[]> {
    return (await this.builder.values<[number]>(query)).flat();
  }
}
