// How search cuts text into words. The index, the query and the snippet all go by it.
import { normalized } from "./normalize";

/** These are written without spaces, or join endings to their words, so each character counts as a word. */
const SINGLY = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const LETTER = String.raw`[\p{L}\p{N}]`;
const WORD = new RegExp(
  String.raw`\p{Extended_Pictographic}|(?=${SINGLY})${LETTER}[\p{M}\uFF9E\uFF9F]*|(?!${SINGLY})${LETTER}(?:(?!${SINGLY})${LETTER}|\p{M})*`,
  "gu",
);
/** Such a text needs none of the slow Unicode rules. */
const ONLY_ASCII = /^\p{ASCII}*$/u;
const ASCII = /^\w+$/;
/** Accents, and the optional vowel signs of Hebrew and Arabic. */
const DIACRITICS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]/g;
/** A few characters, such as ½, decompose into several with punctuation between them. */
const PUNCTUATION = /[^\p{L}\p{N}\p{M}\p{Extended_Pictographic}]/gu;
const MOST_PHRASES = 12;
const MOST_WORDS = 40;
const BEFORE = 24;
const AFTER = 100;

/** Words that must follow each other. The last may be the start of a longer one. */
export type Phrase = string[];

export interface Snippet {
  before: string;
  match: string;
  after: string;
}

function fold(word: string): string {
  if (ASCII.test(word)) return word.toLowerCase();
  const bare = normalized(word, "NFKD").replace(DIACRITICS, "").replace(PUNCTUATION, "");
  // Converts to upper case first, so that ß matches ss and ς matches σ.
  return normalized(bare.toUpperCase().toLowerCase().replaceAll("ς", "σ"));
}

/** Without case, accents or punctuation. */
export function wordsOf(text: string): string[] {
  if (ONLY_ASCII.test(text)) return text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return (text.match(WORD) ?? []).map(fold).filter(Boolean);
}

/** What stands between spaces, or between double quotes, is one phrase. */
export function phrasesOf(query: string): Phrase[] {
  const phrases = (query.match(/"[^"]*"|\S+/g) ?? []).map(wordsOf);
  return phrases
    .filter((words) => words.length)
    .slice(0, MOST_PHRASES)
    .map((words) => words.slice(0, MOST_WORDS));
}

/** One letter would be the start of too many words to be of use. */
export function endsOpen(phrase: Phrase): boolean {
  return [...(phrase.at(-1) ?? "")].length > 1;
}

function findPhrase(text: string, phrase: Phrase): [start: number, end: number] | undefined {
  const recent: { word: string; index: number }[] = [];
  const isOpenAt = (place: number): boolean => place === phrase.length - 1 && endsOpen(phrase);
  for (const { 0: written, index } of text.matchAll(WORD)) {
    if (recent.push({ word: fold(written), index }) > phrase.length) recent.shift();
    const fits = phrase.every((wanted, place) =>
      isOpenAt(place) ? recent[place]?.word.startsWith(wanted) : recent[place]?.word === wanted,
    );
    if (fits) return [recent[0]?.index ?? index, index + written.length];
  }
  return undefined;
}

/** The phrase's first place in the text, with a little on either side, on one line. */
export function snippetOf(text: string, phrase: Phrase): Snippet {
  const [start, end] = findPhrase(text, phrase) ?? [0, 0];
  const cut = (from: number, to: number): string =>
    text
      .slice(Math.max(0, from), to)
      .replace(/\p{Surrogate}/gu, "")
      .replace(/\s+/g, " ");
  const before = cut(start - BEFORE, start);
  return {
    before: start > BEFORE ? `…${before.replace(/^\S* /, "")}` : before,
    match: cut(start, end),
    after: cut(end, end + AFTER) + (end + AFTER < text.length ? "…" : ""),
  };
}
