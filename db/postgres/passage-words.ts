// Passages by their words, with the words and the ranking of SQLite's FTS5, so that both databases answer alike.
import { type SQL, sql } from "drizzle-orm";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";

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
