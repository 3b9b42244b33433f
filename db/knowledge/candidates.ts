import type { PassageIndex, TermCount } from "../indexes";

/** Ranking by a word costs time for each passage that contains it, and a word in this many passages hardly helps. */
const COMMON = 2000;

export interface PassageQuery {
  terms: string[];
  /** Of length 1, as the stored ones are. */
  vector: Float32Array | undefined;
  /** How many to take from each index. */
  limit: number;
}

export interface Candidates {
  /** The cosine similarity of each, if it has a vector. By words, the better comes first. */
  similarities: Map<number, number | undefined>;
  hits: (TermCount & { holders: number[] })[];
}

/** A collection's passages that are nearest in meaning, and the best by words. */
export async function findCandidates(
  index: PassageIndex,
  id: string,
  { terms, vector, limit }: PassageQuery,
): Promise<Candidates> {
  const hits: Candidates["hits"] = [];
  for (const term of terms) hits.push({ term, count: await index.countPassagesWith(id, term), holders: [] });
  const present = hits.filter(({ count }) => count > 0);
  const rare = present.filter(({ count }) => count <= COMMON);
  const ranking = rare.length || vector ? rare : present;
  const byWords = ranking.length ? await index.bestByWords(id, ranking, limit) : [];
  const byMeaning = vector ? await index.nearest(id, { vector, limit, others: new Set(byWords) }) : [];
  const similarities = new Map([...byWords.map((passageId) => [passageId, undefined] as const), ...byMeaning]);
  const ids = [...similarities.keys()];
  for (const hit of ids.length ? present : []) hit.holders = await index.passagesWith(id, hit.term, ids);
  return { similarities, hits };
}
