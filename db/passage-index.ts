// The search indexes of a collection: all of the knowledge store that only SQLite understands.
// Each collection has an FTS5 table and a vec0 table of its own, since vectors differ in length between models.
import { type SQL, sql } from "drizzle-orm";
import { load } from "sqlite-vec";
import { messageOf, TeamwrightError } from "@/lib/config/errors";
import type { Database, Transaction } from "./database";

export interface Indexed {
  id: string;
  dimensions: number | null;
}

export interface Probe {
  terms: string[];
  /** Of length 1, as the stored ones are. */
  vector: Float32Array | undefined;
  /** How many to take from each index. */
  limit: number;
}

export interface Candidates {
  /** The cosine similarity of each, if it has a vector. By words, the better comes first. */
  similarities: Map<number, number | undefined>;
  hits: { term: string; count: number; holders: number[] }[];
}

/** Ranking by a word costs time for each passage that holds it, and one that so many hold tells little. */
const COMMON = 2000;
const MAPPED_BYTES = 1024 ** 3;
const loaded = new WeakSet<Database>();

const words = (id: string) => sql.identifier(`words_${id}`);
const vectors = (id: string) => sql.identifier(`vectors_${id}`);
const blobOf = (vector: Float32Array): Buffer => Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
const phraseOf = (term: string): string => `"${term.replaceAll('"', '""')}"`;

/** The extension is loaded when a collection first needs it. */
export function enableVectors(database: Database): void {
  if (loaded.has(database)) return;
  try {
    load(database.$client);
  } catch (cause) {
    throw new TeamwrightError(
      "unavailable",
      `Vector search cannot start on this system (${messageOf(cause)}); use keyword search.`,
      { cause },
    );
  }
  // A search reads every vector, which takes a third less time from mapped pages.
  database.$client.pragma(`mmap_size = ${MAPPED_BYTES}`);
  loaded.add(database);
}

export function createWordIndex(transaction: Transaction, id: string): void {
  transaction.run(
    sql`create virtual table ${words(id)} using fts5(text, content='', contentless_delete=1, tokenize='porter unicode61 remove_diacritics 2')`,
  );
}

export function createVectorIndex(transaction: Transaction, id: string, dimensions: number): void {
  transaction.run(
    sql`create virtual table ${vectors(id)} using vec0(vector float[${sql.raw(String(dimensions))}], chunk_size=256)`,
  );
}

export function dropIndexes(transaction: Transaction, id: string): void {
  for (const table of [words(id), vectors(id)]) transaction.run(sql`drop table if exists ${table}`);
}

export function addWords(transaction: Transaction, id: string, rows: { id: number; text: string }[]): void {
  const values = rows.map((row) => sql`(${BigInt(row.id)}, ${row.text})`);
  if (rows.length) transaction.run(sql`insert into ${words(id)} (rowid, text) values ${sql.join(values, sql`, `)}`);
}

export function addVectors(transaction: Transaction, id: string, rows: { id: number; vector: Float32Array }[]): void {
  const values = rows.map((row) => sql`(${BigInt(row.id)}, ${blobOf(row.vector)})`);
  if (rows.length) transaction.run(sql`insert into ${vectors(id)} (rowid, vector) values ${sql.join(values, sql`, `)}`);
}

export function removeFromIndexes(transaction: Transaction, { id, dimensions }: Indexed, passageIds: number[]): void {
  for (const table of dimensions ? [words(id), vectors(id)] : [words(id)])
    for (const passageId of passageIds) transaction.run(sql`delete from ${table} where rowid = ${BigInt(passageId)}`);
}

/** The passages nearest in meaning, and the best by words. */
export function findCandidates(transaction: Transaction, id: string, { terms, vector, limit }: Probe): Candidates {
  const column = (query: SQL): number[] => transaction.values<[number]>(query).flat();
  const holding = (match: string) => sql`from ${words(id)} where ${words(id)} match ${match}`;
  const counted = terms.map((term) => ({
    term,
    count: column(sql`select count(*) ${holding(phraseOf(term))}`)[0] ?? 0,
  }));
  const present = counted.filter(({ count }) => count > 0);
  const rare = present.filter(({ count }) => count <= COMMON);
  const match = (rare.length || vector ? rare : present).map(({ term }) => phraseOf(term)).join(" OR ");
  const byWords = match ? column(sql`select rowid ${holding(match)} order by rank limit ${limit}`) : [];

  const similarities: Candidates["similarities"] = new Map(byWords.map((passageId) => [passageId, undefined]));
  if (vector) {
    const blob = blobOf(vector);
    const measure = (query: SQL): void => {
      for (const [passageId, distance] of transaction.values<[number, number]>(query))
        similarities.set(passageId, 1 - distance ** 2 / 2);
    };
    measure(sql`select rowid, distance from ${vectors(id)} where vector match ${blob} and k = ${BigInt(limit)}`);
    for (const passageId of byWords.filter((one) => similarities.get(one) === undefined))
      measure(
        sql`select rowid, vec_distance_l2(vector, ${blob}) from ${vectors(id)} where rowid = ${BigInt(passageId)}`,
      );
  }
  const ids = [...similarities.keys()].map(BigInt);
  const holdersOf = (term: string): number[] =>
    column(sql`select rowid ${holding(phraseOf(term))} and rowid in ${ids}`);
  return {
    similarities,
    hits: counted.map((one) => ({ ...one, holders: one.count && ids.length ? holdersOf(one.term) : [] })),
  };
}
