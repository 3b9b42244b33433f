// Text and vector search, which each database does in its own way. An index belongs to one connection.
import type { Phrase } from "@/lib/config/search-words";

export interface Place {
  sessionId: string;
  runId: string;
  seq: number;
}

/** The words of sessions. Triggers fill `search_backlog`, and drop a place's words when the place is deleted. */
export interface SearchIndex {
  add(placeId: number, words: string[]): Promise<void>;
  /** Each session's newest place that holds every phrase, newest first. */
  latestPlaces(search: { phrases: Phrase[]; teamId: string | undefined; limit: number }): Promise<Place[]>;
}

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

/** The words and vectors of passages. `id` is a collection's. */
export interface PassageIndex {
  /** Comes before any other use of a collection that has vectors. */
  enableVectors(): void;
  createWords(id: string): Promise<void>;
  createVectors(id: string, dimensions: number): Promise<void>;
  drop(id: string): Promise<void>;
  addWords(id: string, rows: { id: number; text: string }[]): Promise<void>;
  addVectors(id: string, rows: { id: number; vector: Float32Array }[]): Promise<void>;
  remove(collection: Indexed, passageIds: number[]): Promise<void>;
  /** The passages nearest in meaning, and the best by words. */
  findCandidates(id: string, probe: Probe): Promise<Candidates>;
}
