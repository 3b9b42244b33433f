// What is searched for by word, and how words and meaning make one score.
import { normalized } from "@/lib/base/normalize";

const MAX_TERMS = 24;
/** Scripts that are written without spaces. Each letter is indexed as a word, and searched for in pairs. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー]+/gu;
/** A word, or a code such as ZX-4471 or 2.4.1. */
const TERM = /[\p{L}\p{N}\p{M}]+(?:(?:[-_./](?=\p{N})|(?<=\p{N})[-_./]|_)[\p{L}\p{N}\p{M}]+)*/gu;
const STOP_WORDS = new Set(
  `a about am an and any are as at be been but by can could d did do does for from had has have he her his how i if in
  into is it its ll m me my of on or our please re s she should so t tell than that the their them then there these they
  this to us ve was we were what when where which who why will with would you your`.split(/\s+/),
);
const CODE_WEIGHT = 3;
/** How much of the way from its similarity to 1 a passage goes by holding every word of the query. */
const KEYWORD_BOOST = 0.6;

export interface TermHits {
  term: string;
  /** How many of the collection's passages hold it. */
  count: number;
  /** Which of the candidates do. */
  holders: number[];
}

export function toIndexed(text: string): string {
  return normalized(text, "NFKC").replace(UNSPACED, (run) => ` ${[...run].join(" ")} `);
}

function pairsIn(run: string): string[] {
  const letters = [...run];
  return letters.length > 1 ? letters.slice(1).map((letter, index) => `${letters[index]} ${letter}`) : letters;
}

/** The words and phrases that a query is searched by. Stop words count only when there is nothing else. */
export function termsOf(query: string): string[] {
  const text = normalized(query, "NFKC").toLowerCase();
  const terms = [...(text.replace(UNSPACED, " ").match(TERM) ?? []), ...(text.match(UNSPACED) ?? []).flatMap(pairsIn)];
  const telling = terms.filter((term) => !STOP_WORDS.has(term));
  return [...new Set(telling.length ? telling : terms)].slice(0, MAX_TERMS);
}

/** The share of the query that a passage holds, from 0 to 1. Rare words and codes count for more. */
export function coverageOf(passage: number, hits: TermHits[], passageCount: number): number {
  let [held, total] = [0, 0];
  for (const { term, count, holders } of hits) {
    const weight =
      Math.log(1 + passageCount / Math.max(count, 1)) * (/\p{N}/u.test(term) && term.length > 2 ? CODE_WEIGHT : 1);
    total += weight;
    if (holders.includes(passage)) held += weight;
  }
  return total ? held / total : 0;
}

/**
 * The cosine similarity, raised where a passage holds most of the query's words, since a model blurs names and codes.
 * A passage that has no vector scores by its words alone.
 */
export function scoreOf(similarity: number | undefined, coverage: number): number {
  const base = Math.min(Math.max(similarity ?? 0, 0), 1);
  const score = similarity === undefined ? coverage : base + (1 - base) * KEYWORD_BOOST * coverage ** 2;
  return Number(score.toFixed(4));
}
