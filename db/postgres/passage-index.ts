import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import { LRUCache } from "lru-cache";
import {
  bytesOf,
  type Embedded,
  type Indexed,
  type Nearness,
  type PassageIndex,
  type TermCount,
  vectorOf,
} from "../indexes";

// Passages by their words, with the words and the ranking of SQLite's FTS5, so that both databases answer alike.

/** The constants of BM25. */
const [K1, B] = [1.2, 0.75];
const LEAST_WEIGHT = 1e-6;

/** In lower case, and without the accents of Latin letters. */
function wordsIn(text: string): string[] {
  const bare = text
    .toLowerCase()
    .replaceAll("ς", "σ")
    .normalize("NFD")
    .replace(/(?<=[a-z])[\u0300-\u0331]+/g, "")
    .normalize("NFC")
    .replace(/[\u0300-\u0331]/g, "");
  return bare.match(/[\p{L}\p{N}\p{Co}]+/gu) ?? [];
}

function holding(id: string, term: string): SQL {
  const stems = sql`(select stems_of(${wordsIn(term).join(" ")}))`;
  return sql`(keys_of(collection_id, stems) @> (select keys_of(${id}, ${stems})) and strpos(stems, ${stems}) > 0)`;
}

export class PassageWords {
  constructor(private readonly builder: SqliteRemoteDatabase) {}

  async create(id: string): Promise<void> {
    await this.builder.run(sql`insert into passage_totals (collection_id) values (${id})`);
  }

  async drop(id: string): Promise<void> {
    await this.builder.run(
      sql`delete from passage_words where id in (select id from passages where collection_id = ${id})`,
    );
    await this.builder.run(sql`delete from passage_totals where collection_id = ${id}`);
  }

  async add(id: string, rows: { id: number; text: string }[]): Promise<void> {
    if (!rows.length) return;
    const values = rows.map((row) => {
      const words = wordsIn(row.text);
      return sql`(${row.id}, ${id}, ${words.length}, stems_of(${words.join(" ")}))`;
    });
    await this.change(id, 1, sql`insert into passage_words values ${sql.join(values, sql`, `)}`);
  }

  async remove(id: string, passageIds: number[]): Promise<void> {
    await this.change(id, -1, sql`delete from passage_words where id = any(${sql.param(passageIds)})`);
  }

  async count(id: string, term: string): Promise<number> {
    if (!wordsIn(term).length) return 0;
    const [count = 0] = await this.column(sql`select count(*) from passage_words where ${holding(id, term)}`);
    return count;
  }

  async best(id: string, terms: { term: string; count: number }[], limit: number): Promise<number[]> {
    const [[passages, words] = [1, 1]] = await this.builder.values<[number, number]>(
      sql`select passages, words from passage_totals where collection_id = ${id}`,
    );
    const damping = sql`${K1 * (1 - B)}::float8 + ${(K1 * B * passages) / words}::float8 * length`;
    const scores = terms.map(({ term, count }) => {
      const weight = Math.max(Math.log((passages - count + 0.5) / (count + 0.5)), LEAST_WEIGHT);
      const stems = sql`(select stems_of(${wordsIn(term).join(" ")}))`;
      const repeats = sql`(octet_length(stems) - octet_length(replace(stems, ${stems}, ''))) / octet_length(${stems})`;
      return sql`
        select id, ${weight}::float8 * (1 - (${damping}) / (${repeats} + ${damping})) as score
        from passage_words where ${holding(id, term)}`;
    });
    return this.column(sql`
      select id from (${sql.join(scores, sql` union all `)}) as scores
      group by id order by sum(score) desc, id limit ${limit}`);
  }

  holders(term: string, passageIds: number[]): Promise<number[]> {
    return this.column(sql`
      select id from passage_words
      where id = any(${sql.param(passageIds)}) and strpos(stems, (select stems_of(${wordsIn(term).join(" ")}))) > 0
      order by id`);
  }

  private async change(id: string, sign: 1 | -1, statement: SQL): Promise<void> {
    await this.builder.run(sql`
      with changed as (${statement} returning length)
      update passage_totals set
        passages = passages + ${sign} * (select count(*) from changed),
        words = words + ${sign} * (select coalesce(sum(length), 0) from changed)
      where collection_id = ${id}`);
  }

  private async column(query: SQL): Promise<number[]> {
    return (await this.builder.values<[number]>(query)).flat();
  }
}

// Vectors are stored as bytes and compared in this process, which keeps those that it has read. They are read in blocks
// of neighbouring ids. Every write gives its block a new version, so a search reads again only what has changed.

const BLOCK = 512;
const MOST_KEPT_BYTES = 256 * 1024 ** 2;
const KEPT_MS = 30 * 60_000;

const kept = new LRUCache<string, { version: string; rows: Embedded[] }>({
  maxSize: MOST_KEPT_BYTES,
  sizeCalculation: ({ rows }) => rows.reduce((bytes, { vector }) => bytes + vector.byteLength, 1),
  ttl: KEPT_MS,
  ttlAutopurge: true,
  updateAgeOnGet: true,
});

/** Four sums at a time, which the processor can work on side by side. */
function dotProduct(left: Float32Array, right: Float32Array): number {
  let [a, b, c, d, at] = [0, 0, 0, 0, 0];
  for (; at + 3 < left.length; at += 4) {
    a += (left[at] as number) * (right[at] as number);
    b += (left[at + 1] as number) * (right[at + 1] as number);
    c += (left[at + 2] as number) * (right[at + 2] as number);
    d += (left[at + 3] as number) * (right[at + 3] as number);
  }
  for (; at < left.length; at++) a += (left[at] as number) * (right[at] as number);
  return a + b + c + d;
}

export class PassageVectors {
  constructor(private readonly builder: SqliteRemoteDatabase) {}

  async drop(id: string): Promise<void> {
    await this.builder.run(
      sql`delete from passage_vectors where id in (select id from passages where collection_id = ${id})`,
    );
    await this.builder.run(sql`delete from vector_blocks where collection_id = ${id}`);
  }

  async add(id: string, rows: Embedded[]): Promise<void> {
    if (!rows.length) return;
    const values = rows.map((row) => sql`(${row.id}, ${id}, ${bytesOf(row.vector)})`);
    await this.change(id, sql`insert into passage_vectors values ${sql.join(values, sql`, `)}`);
  }

  async remove(id: string, passageIds: number[]): Promise<void> {
    await this.change(id, sql`delete from passage_vectors where id = any(${sql.param(passageIds)})`);
  }

  read(passageIds: number[]): Promise<Embedded[]> {
    return this.select(sql`id = any(${sql.param(passageIds)})`);
  }

  async nearest(id: string, { vector, limit, others }: Nearness): Promise<[number, number][]> {
    const blocks = await this.builder.values<[number, string]>(
      sql`select block, version from vector_blocks where collection_id = ${id} order by block`,
    );
    // Those at hand go first. Otherwise a collection too large to keep would push out each block before its turn.
    const isKept = ([block]: [number, string]) => Number(kept.has(`${id} ${block}`));
    let nearest: [number, number][] = [];
    const ofOthers: [number, number][] = [];
    for (const [block, version] of blocks.sort((left, right) => isKept(right) - isKept(left))) {
      const least = nearest[limit - 1]?.[1] ?? Number.NEGATIVE_INFINITY;
      for (const row of await this.rowsOf(id, block, version)) {
        const similarity = dotProduct(vector, row.vector);
        if (similarity >= least) nearest.push([row.id, similarity]);
        if (others.has(row.id)) ofOthers.push([row.id, similarity]);
      }
      nearest = nearest.sort((left, right) => right[1] - left[1] || left[0] - right[0]).slice(0, limit);
    }
    return [...nearest, ...ofOthers];
  }

  private async rowsOf(id: string, block: number, version: string): Promise<Embedded[]> {
    const known = kept.get(`${id} ${block}`);
    if (known?.version === version) return known.rows;
    const rows = await this.select(
      sql`id >= ${block * BLOCK} and id < ${(block + 1) * BLOCK} and collection_id = ${id}`,
    );
    kept.set(`${id} ${block}`, { version, rows });
    return rows;
  }

  private async select(condition: SQL): Promise<Embedded[]> {
    const rows = await this.builder.values<[number, Buffer]>(
      sql`select id, vector from passage_vectors where ${condition}`,
    );
    return rows.map(([id, bytes]) => ({ id, vector: vectorOf(bytes) }));
  }

  private async change(id: string, statement: SQL): Promise<void> {
    await this.builder.run(sql`
      with changed as (${statement} returning id)
      insert into vector_blocks (collection_id, block) select distinct ${id}, id / ${BLOCK} from changed
      on conflict (collection_id, block) do update set version = default`);
  }
}

// All collections share the same tables, which a migration makes.

export class PostgresPassageIndex implements PassageIndex {
  private readonly words: PassageWords;
  private readonly vectors: PassageVectors;

  constructor(builder: SqliteRemoteDatabase) {
    this.words = new PassageWords(builder);
    this.vectors = new PassageVectors(builder);
  }

  enableVectors(): void {}

  createWords(id: string): Promise<void> {
    return this.words.create(id);
  }

  async createVectors(): Promise<void> {}

  async drop(id: string): Promise<void> {
    await this.words.drop(id);
    await this.vectors.drop(id);
  }

  addWords(id: string, rows: { id: number; text: string }[]): Promise<void> {
    return this.words.add(id, rows);
  }

  addVectors(id: string, rows: Embedded[]): Promise<void> {
    return this.vectors.add(id, rows);
  }

  async remove({ id }: Indexed, passageIds: number[]): Promise<void> {
    await this.words.remove(id, passageIds);
    await this.vectors.remove(id, passageIds);
  }

  readVectors(_id: string, passageIds: number[]): Promise<Embedded[]> {
    return this.vectors.read(passageIds);
  }

  countHolders(id: string, term: string): Promise<number> {
    return this.words.count(id, term);
  }

  holdersAmong(_id: string, term: string, passageIds: number[]): Promise<number[]> {
    return this.words.holders(term, passageIds);
  }

  bestByWords(id: string, terms: TermCount[], limit: number): Promise<number[]> {
    return this.words.best(id, terms, limit);
  }

  nearest(id: string, nearness: Nearness): Promise<[number, number][]> {
    return this.vectors.nearest(id, nearness);
  }
}
