// Markdown would misread some of what models write: it takes a formula's | for the end of a cell and its * for emphasis,
// and runs a link on into Chinese text. Such pieces are swapped for placeholders before the text is parsed.
import { FORMULA, type Formula, formulaIn, UNFINISHED_FORMULA } from "./formulas";

/** With neither a formula nor an address, it is shown as written. */
export interface Piece {
  source: string;
  formula?: Formula | undefined;
  address?: string;
}

/** Unicode keeps these two characters for a program's own use. Markdown treats them as letters. */
export const PLACEHOLDER = /\ufdd0(\d+)\ufdd1/g;

const CJK = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}`;
const KINDS = {
  code: [
    /^[ \t>]{0,40}(?:[-*+] |\d{1,9}[.)] )?(?<fence>`{3,}(?!`)(?![^\n]*`)|~{3,})[\s\S]*?(?:^[ \t>]*\k<fence>[`~]*[ \t]*$|(?![\s\S]))/,
    /(?<!`)(?<ticks>`{1,9})(?!`).*?(?<!`)\k<ticks>(?!`)/,
    /\\[\\$`*]/,
  ],
  // Letters of these scripts belong to an address only where a part of it begins, as in /wiki/北京.
  link: [
    new RegExp(
      String.raw`(?:https?://|\bwww\.)(?:[!#-;=?-Z^_a-z~]|(?<![A-Za-z\d.,;:!?)*])[\p{L}\p{N}]|(?![${CJK}])\p{L})+`,
      "u",
    ),
  ],
  formula: FORMULA,
  literal: [UNFINISHED_FORMULA, /(?<=\d)\*(?=\d)/, /\ufdd0/],
};
const PIECE = Object.entries(KINDS)
  .map(([kind, forms]) => `(?<${kind}>${forms.map(({ source }) => source).join("|")})`)
  .join("|");

/** A bare link that other scripts follow with no space, less the punctuation at its end. */
function linkAt(text: string, start: number, found: string): Piece | undefined {
  const isMarkedUp = /\]\($|<$/.test(text.slice(Math.max(0, start - 2), start));
  if (isMarkedUp || !/[^\s!-~]/.test(text.charAt(start + found.length))) return undefined;
  const trailing = found.includes("(") ? ".,;:!?*_~'" : ".,;:!?*_~')";
  let end = found.length;
  while (trailing.includes(found.charAt(end - 1))) end--;
  const source = found.slice(0, end);
  return { source, address: source.startsWith("www") ? `http://${source}` : source };
}

function formulaAt(text: string, start: number, source: string): Piece | undefined {
  const before = text.slice(Math.max(0, start - 40), start);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const unquoted = /^\s*>/.test(line) ? source.replace(/\n[ \t]*>[ \t>]*/g, "\n") : source;
  const formula = formulaIn(unquoted, /^[\s>]*$/.test(line));
  return formula && { source, formula };
}

/** The text with a placeholder for each piece, which holds that piece's index. Code is left alone. */
export function insertPlaceholders(text: string): { marked: string; pieces: Piece[] } {
  const pieces: Piece[] = [];
  const pattern = new RegExp(PIECE, "gmu");
  let [marked, from] = ["", 0];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { index, 0: source, groups: { link, formula, literal } = {} } = match;
    const piece = link ? linkAt(text, index, source) : formula ? formulaAt(text, index, source) : literal && { source };
    // The mark that seemed to close it may open a real formula.
    if (formula && !piece) pattern.lastIndex = index + 2;
    if (!piece) continue;
    marked += `${text.slice(from, index)}\ufdd0${pieces.push(piece) - 1}\ufdd1`;
    from = index + piece.source.length;
  }
  return { marked: marked + text.slice(from), pieces };
}
