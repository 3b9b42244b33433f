// Tells a formula from what only looks like one, such as two prices or a pair of escaped brackets.

export interface Formula {
  tex: string;
  /** It has a line of its own. */
  isDisplay: boolean;
}

/** No form may hold its own opening mark or a backtick, so a text is scanned only a few times over. */
export const FORMULA = [
  /\\\((?:[^\\`\n]|\n(?!\n)|\\[^()])+\\\)/,
  /\\\[(?:[^\\`]|\\[^[\]])+\\\]/,
  /(?<!\$)\$\$(?:[^\\$`]|\\[\s\S])+\$\$(?![$\d])/,
  /(?<![A-Za-z\d$])\$(?:[^\\$`\n]|\\.)+\$(?![\d${]|(?!(?:th|s)\b)[A-Za-z])/,
  /\\begin\{(?<environment>(?:equation|align|gather)\*?)\}(?:[^\\`]|\\(?!begin\{\k<environment>\})[\s\S])+?\\end\{\k<environment>\}/,
];

/** A formula that the text ends in the middle of, as it does while a reply streams. */
export const UNFINISHED_FORMULA =
  /(?:\\[([]|(?<=^[ \t]{0,12})\$\$(?![$\w]* ))(?:[^\\$`\n]|\n(?!\n)|\\[^()[\]])*[\\$]?(?![\s\S])/;

const MATH_SIGN = /[\\^_=<>+{]/;
const WORDS = /\p{L}{2}[\s,]+\p{L}{2}|\p{L}{5}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

function isSentence(tex: string): boolean {
  return !MATH_SIGN.test(tex) && WORDS.test(tex);
}

/** Between single dollars, as in "$5 or $8" and "$PATH:$(pwd)", text is likelier than a formula. */
function isBetweenDollars(tex: string): boolean {
  const [startsWithSpace, endsWithSpace] = [/\s/.test(tex.charAt(0)), /\s/.test(tex.slice(-1))];
  if (startsWithSpace || endsWithSpace)
    return startsWithSpace && endsWithSpace && (/[\\^_]/.test(tex) || /^ [A-Za-z]( ?[=<>+].*)? $/.test(tex));
  const isBetweenPrices = !/[\\^_]/.test(tex) && /^\d.* \p{L}{2,} |[，。、]|\*\*/u.test(tex);
  return !isSentence(tex) && !isBetweenPrices && !/[:/,;(]$|[^^]-$|^[,.;)/]/.test(tex);
}

/** What a match of `FORMULA` holds, unless it is ordinary text. */
export function formulaIn(source: string, startsLine: boolean): Formula | undefined {
  if (source.startsWith("\\begin")) return { tex: source, isDisplay: true };
  const mark = source.startsWith("\\") || source.startsWith("$$") ? source.slice(0, 2) : "$";
  const tex = source.slice(mark.length, -mark.length);
  const formula = { tex, isDisplay: mark === "\\[" || mark === "$$" };
  if (!tex.trim()) return undefined;
  if (mark === "$") return isBetweenDollars(tex) ? formula : undefined;
  if (isSentence(tex) || (!startsLine && /\n\s*\n/.test(tex))) return undefined;
  // Markdown's own escapes, as in the citation \[1\], and price ranges, as in "$$ to $$".
  const isPlain =
    mark === "\\[" ? /^[\w,.-][\w ,.-]*$/.test(tex) : mark === "$$" && /^[\s,–-]*(?:[a-z]{2,} )?$/.test(tex);
  return isPlain && !MATH_SIGN.test(tex) ? undefined : formula;
}
