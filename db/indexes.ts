// Text and vector search, which each database does in its own way. An index belongs to one connection.
import type { Phrase } from "@/lib/base/search-words";

export interface TextLocation {
  sessionId: string;
  runId: string;
  seq: number;
}

export interface FoundLocation extends TextLocation {
  /** A newer place has a higher one. */
  id: number;
}

export interface LocationWithWords extends TextLocation {
  words: string[];
}

/** What the index lacks: a run's entries after `after` or, with an empty `runId`, the session's title. */
export interface Backlog {
  sessionId: string;
  runId: string;
  after: number;
}

export interface LocationSearch {
  phrases: Phrase[];
  teamId: string | undefined;
  /** Leaves out the sessions that have a match from this place on, since earlier pages held them. */
  before: number | undefined;
  limit: number;
}

/** The words of sessions. Triggers fill `search_backlog`, and a place's words go when the place is deleted. */
export interface SearchIndex {
  /** The number of the backlog's newest row, or null if it has none. */
  backlogEnd(): Promise<number | null>;
  /**
   * The oldest rows up to that number, of which a run may have several. Their sessions stay until the transaction ends.
   */
  takeBacklog(end: number, limit: number): Promise<Backlog[]>;
  /** The last is the newest. */
  add(places: LocationWithWords[]): Promise<void>;
  /** Each session's newest place that holds every phrase, newest first. */
  latestLocations(search: LocationSearch): Promise<FoundLocation[]>;
}

export interface IndexedCollection {
  id: string;
  dimensions: number | null;
}

export interface PassageVector {
  id: number;
  /** Of length 1. */
  vector: Float32Array;
}

export interface TermCount {
  term: string;
  /** How many passages hold it. */
  count: number;
}

export interface VectorQuery {
  /** Of length 1, as the stored ones are. */
  vector: Float32Array;
  limit: number;
  /** Passages to measure however far they are. */
  others: Set<number>;
}

/** The words and vectors of passages. `id` is a collection's. */
export interface PassageIndex {
  /** Comes before any other use of a collection that has vectors. */
  enableVectors(): void;
  createWords(id: string): Promise<void>;
  createVectors(id: string, dimensions: number): Promise<void>;
  drop(id: string): Promise<void>;
  addWords(id: string, rows: { id: number; text: string }[]): Promise<void>;
  addVectors(id: string, rows: PassageVector[]): Promise<void>;
  remove(collection: IndexedCollection, passageIds: number[]): Promise<void>;
  readVectors(id: string, passageIds: number[]): Promise<PassageVector[]>;
  countPassagesWith(id: string, term: string): Promise<number>;
  passagesWith(id: string, term: string, passageIds: number[]): Promise<number[]>;
  /** Of the passages that hold any of the terms, by BM25. */
  bestByWords(id: string, terms: TermCount[], limit: number): Promise<number[]>;
  /** The nearest first, then the others. */
  nearest(id: string, query: VectorQuery): Promise<[passageId: number, cosine: number][]>;
}

export function bytesOf(vector: Float32Array): Buffer {
  return Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
}

/** A copy, since a driver's buffer need not start where a float can. */
export function vectorOf(bytes: Buffer): Float32Array {
  return new Float32Array(new Uint8Array(bytes).buffer);
}
