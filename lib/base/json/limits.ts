// What parsing JSON costs follows its number of values far more than its length, so both limits are checked first.
import { TeamwrightError } from "../errors";
import { limitSetting } from "../limit-setting";

const SETTING = "TEAMWRIGHT_MAX_JSON_VALUES";
/** Twice a team's, since a request or a saved state wraps other JSON. */
const MAX_JSON_DEPTH = 200;

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** A server's answer, such as the spec of a large API, may have several times as many values as any request. */
export function maxFetchedJsonValues(): number {
  return 5 * maxJsonValues();
}

export function maxJsonValues(): number {
  return limitSetting(SETTING);
}

export function tooManyValues(name: string, limit: number): TeamwrightError {
  const message = `${name} holds more than ${limit.toLocaleString("en")} JSON values; make it smaller, or raise ${SETTING}.`;
  return new TeamwrightError("too_large", message);
}

function tooDeep(name: string): TeamwrightError {
  return new TeamwrightError("bad_request", `${name} is nested more than ${MAX_JSON_DEPTH} levels deep; flatten it.`);
}

/** The same limits for a parser that reports each value with its depth. */
export function valueCounter(name: string, maxValues: number): (depth: number) => void {
  let values = 1;
  return (depth) => {
    if (++values > maxValues) throw tooManyValues(name, maxValues);
    if (depth > MAX_JSON_DEPTH) throw tooDeep(name);
  };
}

/** The place of the quote that closes the string, or the end of the text. */
function endOfString(text: string, opening: number): number {
  const next = text.indexOf('"', opening + 1);
  if (next < 0) return text.length;
  if (text.charCodeAt(next - 1) !== BACKSLASH) return next;
  for (let at = opening + 1; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) return at;
    if (mark === BACKSLASH) at++;
  }
  return text.length;
}

/** Builds nothing, and stops at the limit. Whether the text is JSON at all is for the parser to say. */
export function assertJsonLimits(text: string, name: string, maxValues = maxJsonValues()): void {
  let [values, depth, previous] = [1, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark <= 32) continue;
    const closes = mark === CLOSE_LIST || mark === CLOSE_OBJECT;
    const startsItem = !closes && (previous === COMMA || previous === OPEN_LIST || previous === OPEN_OBJECT);
    if (startsItem && ++values > maxValues) throw tooManyValues(name, maxValues);
    if (mark === QUOTE) at = endOfString(text, at);
    else if (closes) depth--;
    else if ((mark === OPEN_LIST || mark === OPEN_OBJECT) && ++depth > MAX_JSON_DEPTH) throw tooDeep(name);
    previous = mark;
  }
}

export function isWithinJsonLimits(text: string, maxValues?: number): boolean {
  try {
    assertJsonLimits(text, "It", maxValues);
    return true;
  } catch {
    return false;
  }
}
