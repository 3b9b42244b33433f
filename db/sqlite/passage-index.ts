// Each collection has an FTS5 table and a vec0 table of its own, since vectors differ in length between models.
import type Sqlite from "better-sqlite3";
import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import { load } from "sqlite-vec";
import { messageOf, TeamwrightError } from "@/lib/config/errors";
import type { Candidates, Indexed, PassageIndex, Probe } from "../indexes";

/** Ranking by a word costs time for each passage that holds it, and one that so many hold tells little. */
const COMMON = 2000;
const MAPPED_BYTES = 1024 ** 3;

const words = (id: string) => sql.identifier(`words_${id}`);
const vectors = (id: string) => sql.identifier(`vectors_${id}`);
const blobOf = (vector: Float32Array): Buffer => Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
const phraseOf = (term: string): string => `"${term.replaceAll('"', '""')}"`;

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

  async addVectors(id: string, rows: { id: number; vector: Float32Array }[]): Promise<void> {
    const values = rows.map((row) => sql`(${BigInt(row.id)}, ${blobOf(row.vector)})`);
    if (!values.length) return;
    await this.builder.run(sql`insert into ${vectors(id)} (rowid, vector) values ${sql.join(values, sql`, `)}`);
  }

  async remove({ id, dimensions }: Indexed, passageIds: number[]): Promise<void> {
    for (const table of dimensions ? [words(id), vectors(id)] : [words(id)])
      for (const passageId of passageIds)
        await this.builder.run(sql`delete from ${table} where rowid = ${BigInt(passageId)}`);
  }

  async findCandidates(id: string, { terms, vector, limit }: Probe): Promise<Candidates> {
    const column = async (query: SQL): Promise<number[]> => (await this.builder.values<[number]>(query)).flat();
    const holding = (match: string) => sql`from ${words(id)} where ${words(id)} match ${match}`;
    const hits: Candidates["hits"] = [];
    for (const term of terms) {
      const [count = 0] = await column(sql`select count(*) ${holding(phraseOf(term))}`);
      hits.push({ term, count, holders: [] });
    }
    const present = hits.filter(({ count }) => count > 0);
    const rare = present.filter(({ count }) => count <= COMMON);
    const match = (rare.length || vector ? rare : present).map(({ term }) => phraseOf(term)).join(" OR ");
    const byWords = match ? await column(sql`select rowid ${holding(match)} order by rank limit ${limit}`) : [];

    const similarities: Candidates["similarities"] = new Map(byWords.map((passageId) => [passageId, undefined]));
    if (vector) {
      const blob = blobOf(vector);
      const measure = async (query: SQL): Promise<void> => {
        for (const [passageId, distance] of await this.builder.values<[number, number]>(query))
          similarities.set(passageId, 1 - distance ** 2 / 2);
      };
      await measure(
        sql`select rowid, distance from ${vectors(id)} where vector match ${blob} and k = ${BigInt(limit)}`,
      );
      for (const passageId of byWords.filter((one) => similarities.get(one) === undefined))
        await measure(
          sql`select rowid, vec_distance_l2(vector, ${blob}) from ${vectors(id)} where rowid = ${BigInt(passageId)}`,
        );
    }
    const ids = [...similarities.keys()].map(BigInt);
    for (const hit of ids.length ? present : [])
      hit.holders = await column(sql`select rowid ${holding(phraseOf(hit.term))} and rowid in ${ids}`);
    return { similarities, hits };
  }
}
