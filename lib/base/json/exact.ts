// `JSON.parse` rounds an integer beyond 2^53, such as a 64-bit id. Here such a "long integer" is a bigint.
import type { Json, JsonObject } from "./index";

export type ExactJson = null | boolean | number | bigint | string | ExactJson[] | ExactObject;
export interface ExactObject {
  [key: string]: ExactJson | undefined;
}

/** Every long integer has at least this many digits, so most texts can take the built-in parser. */
const MANY_DIGITS = /\d{16}/;
/** Python's limit too. Converting an integer to and from text takes more than linear time. */
const MOST_DIGITS = 4300;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/gs;

export function isExactObject(value: ExactJson | undefined): value is ExactObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isLongInteger(spelling: string): boolean {
  return /^-?[1-9]\d*$/.test(spelling) && !Number.isSafeInteger(Number(spelling));
}

export function exactNumber(spelling: string): number | bigint {
  if (!isLongInteger(spelling)) return Number(spelling);
  if (spelling.replace("-", "").length <= MOST_DIGITS) return BigInt(spelling);
  throw new SyntaxError(`An integer has more than ${MOST_DIGITS} digits; write it as text.`);
}

/** As `JSON.parse`: it throws for text that is not JSON, and of two equal keys the last counts. */
export function parseExact(text: string): ExactJson {
  const plain = JSON.parse(text);
  const marked = markLongIntegers(text);
  if (marked === text) return plain;
  return JSON.parse(marked, (_key, value) =>
    typeof value === "string" && value.startsWith(MARK) ? exactNumber(value.slice(MARK.length)) : value,
  );
}

export function stringifyExact(value: ExactJson, indent?: number): string {
  if (!holdsLongInteger(value)) return JSON.stringify(value, null, indent) ?? "null";
  const marked = JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${MARK}${item}` : item), indent);
  return restoreLongIntegers(marked);
}

/** What `JSON.parse` would have given. */
export function rounded(value: ExactJson): Json {
  return JSON.parse(stringifyExact(value));
}

export function holdsLongInteger(value: ExactJson | undefined): boolean {
  return (
    typeof value === "bigint" ||
    (typeof value === "object" && value !== null && Object.values(value).some(holdsLongInteger))
  );
}

/**
 * The object in `json` as events, messages and the journal hold it: each long integer is a string of its digits, which
 * `JSON.stringify` takes and no reader rounds.
 */
export function withDigitStrings(json: string): JsonObject {
  return JSON.parse(json.replace(STRING_OR_NUMBER, (token) => (isLongInteger(token) ? `"${token}"` : token)));
}

/** Random, so that no text from outside can pass for a marked integer. */
const MARK = `integer-${crypto.getRandomValues(new Uint32Array(3)).join("-")}:`;
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, "g");

/**
 * For a library that calls `JSON.parse` and `JSON.stringify` itself: the same JSON text, with each long integer as a
 * marked string. The mark means something only to this process, so `restoreLongIntegers` must come before any store.
 */
export function markLongIntegers(json: string): string {
  if (!MANY_DIGITS.test(json)) return json;
  return json.replace(STRING_OR_NUMBER, (token) => (isLongInteger(token) ? `"${MARK}${token}"` : token));
}

/** JSON text in which the strings of `markLongIntegers` are integers again. */
export function restoreLongIntegers(json: string): string {
  return json.replace(MARKED, "$1");
}
