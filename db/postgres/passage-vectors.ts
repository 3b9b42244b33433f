// Vectors are stored as bytes and compared in this process, which keeps those that it has read. They are read in blocks
// of neighbouring ids. Every write gives its block a new version, so a search reads again only what has changed.
import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import { LRUCache } from "lru-cache";
import { bytesOf, type PassageVector, type VectorQuery, vectorOf } from "../indexes";

const BLOCK = 512;
const MOST_KEPT_BYTES = 256 * 1024 ** 2;
const KEPT_MS = 30 * 60_000;

const kept = new LRUCache<string, { version: string; rows: PassageVector[] }>({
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

  async add(id: string, rows: PassageVector[]): Promise<void> {
    if (!rows.length) return;
    const values = rows.map((row) => sql`(${row.id}, ${id}, ${bytesOf(row.vector)})`);
    await this.change(id, sql`insert into passage_vectors values ${sql.join(values, sql`, `)}`);
  }

  async remove(id: string, passageIds: number[]): Promise<void> {
    await this.change(id, sql`delete from passage_vectors where id = any(${sql.param(passageIds)})`);
  }

  read(passageIds: number[]): Promise<PassageVector[]> {
    return this.select(sql`id = any(${sql.param(passageIds)})`);
  }

  async nearest(id: string, { vector, limit, others }: VectorQuery): Promise<[number, number][]> {
    const blocks = await this.builder.values<[number, string]>(
      sql`select block, version from vector_blocks where collection_id = ${id} order by block`,
    );
    // Cached blocks go first. Otherwise a collection too large to keep would push out each block before its turn.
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

  private async rowsOf(id: string, block: number, version: string): Promise<PassageVector[]> {
    const known = kept.get(`${id} ${block}`);
    if (known?.version === version) return known.rows;
    const rows = await this.select(
      sql`id >= ${block * BLOCK} and id < ${(block + 1) * BLOCK} and collection_id = ${id}`,
    );
    kept.set(`${id} ${block}`, { version, rows });
    return rows;
  }

  private async select(condition: SQL): Promise<PassageVector[]> {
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
