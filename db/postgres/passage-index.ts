// All collections share the same tables, which a migration makes.
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import type { IndexedCollection, PassageIndex, PassageVector, TermCount, VectorQuery } from "../indexes";
import { PassageVectors } from "./passage-vectors";
import { PassageWords } from "./passage-words";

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

  addVectors(id: string, rows: PassageVector[]): Promise<void> {
    return this.vectors.add(id, rows);
  }

  async remove({ id }: IndexedCollection, passageIds: number[]): Promise<void> {
    await this.words.remove(id, passageIds);
    await this.vectors.remove(id, passageIds);
  }

  readVectors(_id: string, passageIds: number[]): Promise<PassageVector[]> {
    return this.vectors.read(passageIds);
  }

  countPassagesWith(id: string, term: string): Promise<number> {
    return this.words.count(id, term);
  }

  passagesWith(_id: string, term: string, passageIds: number[]): Promise<number[]> {
    return this.words.holders(term, passageIds);
  }

  bestByWords(id: string, terms: TermCount[], limit: number): Promise<number[]> {
    return this.words.best(id, terms, limit);
  }

  nearest(id: string, query: VectorQuery): Promise<[number, number][]> {
    return this.vectors.nearest(id, query);
  }
}
