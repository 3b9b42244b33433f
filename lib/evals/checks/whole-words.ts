// Whether a text holds another as whole words. Both are split into words, numbers and marks, which are then compared.
import { contains } from "@/lib/base/contains";
import { normalized } from "@/lib/base/normalize";

/** These scripts put no space between words, or none before a word's particles, so each letter stands alone. */
const UNSPACED = ["Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"]
  .map((script) => `\\p{sc=${script}}`)
  .join("");
const LETTER = `[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]`;
/** An underscore, a decimal point, or a comma between thousands. */
const JOINER = `_+|(?<=\\d)\\.(?=\\d)|(?<=\\d),(?=\\d{3}(?!\\d))|(?<=\\d),(?=\\d\\d,\\d{3}(?!\\d))`;
/** A minus or a point begins a number only where it does not follow a word, as it does in `10-18`. */
const NUMBER_START = `(?<!${LETTER}|[.\\-\\)%])(?:-\\p{Sc}?\\.?|\\.)(?=\\d)`;
const TOKEN = new RegExp(`(?:${NUMBER_START})?${LETTER}+(?:(?:${JOINER})${LETTER}+)*|\\S\\p{M}*`, "gv");
const NUMBER = /^(-?)(\p{Sc}?)([\d,]{0,40})(?:\.(\d{1,40}))?$/u;

/** `1,000.50` is `1000.5`, and `-$5` is `$ -5`. Leading zeros stay, because `007` is a code and not 7. */
function canonical(token: string): string {
  const [, sign, currency, whole = "", fraction = ""] = (/\d/.test(token) && NUMBER.exec(token)) || [];
  if (sign === undefined) return token;
  const decimals = fraction.replace(/0+$/, "");
  return `${currency && `${currency} `}${sign}${whole.replaceAll(",", "") || "0"}${decimals && `.${decimals}`}`;
}

function folded(text: string): string {
  const spaced = text.replace(/(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))|\{,\}/g, ",").replace(/[™℠]/g, " ");
  return normalized(spaced, "NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{Default_Ignorable_Code_Point}|(?<=i)\u0307|\*\*+|`/gu, "")
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/[‐−]|(?<=\d)–(?=\d)/g, "-");
}

/** The tokens of a text, each between spaces. */
function spacedTokens(text: string): string {
  return ` ${(folded(text).match(TOKEN) ?? []).map(canonical).join(" ")} `;
}

/** A full stop at the end of `part` is not looked for. A `part` that is only white space is in no text. */
export function wholeWordsIn(text: string): (part: string) => boolean {
  const tokens = spacedTokens(text);
  return (part) => {
    const wanted = spacedTokens(part).replace(/(?<=\S) [.。] $/, " ");
    return wanted.trim() !== "" && contains(tokens, wanted);
  };
}
