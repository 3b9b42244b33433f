// Python tells 30.0 from 30 and has integers of any size; JavaScript does neither. The spelling of such a number is
// kept under `teamwright.numbers` on the nearest envelope, and written back while the value there is unchanged.

import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, isObject, type Json, type JsonObject, type Path } from "@/lib/base/json";
import { extensionOf, isComponent, withExtension } from "../component";
import { MAX_DEPTH, MAX_FILE_BYTES, tooDeep } from "./limits";

export class SpelledNumber {
  constructor(readonly spelling: string) {}
}

/** What a parser gives: JSON in which some numbers still have their spelling. */
export type Parsed = null | boolean | number | string | SpelledNumber | Parsed[] | { [key: string]: Parsed };

const NO_NUMBERS: JsonObject = {};
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** `spelling` is a finite number as JSON writes it. */
export function parseNumber(spelling: string): number | SpelledNumber {
  const value = Number(spelling);
  const isExact = /[.eE]/.test(spelling) ? !Number.isInteger(value) : Number.isSafeInteger(value);
  return isExact ? value : new SpelledNumber(spelling);
}

/** Each spelling is kept under its whole path, so a long key above many numbers is repeated for each. */
function keysTooLong(name: string): TeamwrightError {
  const message = `${name} has numbers such as 1.0 under keys that come to more than ${MAX_FILE_BYTES / 1024 / 1024} MB; shorten the keys.`;
  return new TeamwrightError("too_large", message);
}

/** Plain JSON that shares no object with `parsed`. `name` is for messages. */
export function recordSpellings(parsed: Parsed, name: string): Json {
  const path: (string | number)[] = [];
  let recorded = 0;

  function visitAt(key: string | number, value: Parsed, owner: { depth: number; numbers: JsonObject }): Json {
    path.push(key);
    const plain = visit(value, owner);
    path.pop();
    return plain;
  }

  function visit(value: Parsed, outer: { depth: number; numbers: JsonObject }): Json {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof SpelledNumber) {
      const place = formatPath(path.slice(outer.depth));
      recorded += place.length;
      if (recorded > MAX_FILE_BYTES) throw keysTooLong(name);
      outer.numbers[place] = value.spelling;
      return Number(value.spelling);
    }
    if (path.length >= MAX_DEPTH) throw tooDeep(name);
    if (Array.isArray(value)) return value.map((item, index) => visitAt(index, item, outer));
    const owner = isComponent(value as unknown) ? { depth: path.length, numbers: {} } : outer;
    const object = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visitAt(key, item, owner)]));
    const hasNumbers = isComponent(object) && Object.keys(owner.numbers).length > 0;
    return hasNumbers ? withExtension(object, { numbers: owner.numbers }) : object;
  }

  return visit(parsed, { depth: 0, numbers: {} });
}

function write(value: Json, indent: string, numbers: JsonObject, path: Path): string {
  if (typeof value === "number" && numbers !== NO_NUMBERS) {
    const spelling = numbers[formatPath(path)];
    if (typeof spelling === "string" && JSON_NUMBER.test(spelling) && Number(spelling) === value) return spelling;
  }
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const own = isComponent(value) ? extensionOf(value).numbers : undefined;
  if (isComponent(value) && isObject(own)) return write(withExtension(value, { numbers: undefined }), indent, own, []);
  const inner = `${indent}  `;
  const lines = Array.isArray(value)
    ? value.map((item, index) => write(item, inner, numbers, [...path, index]))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : `${JSON.stringify(key)}: ${write(item, inner, numbers, [...path, key])}`,
      );
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return lines.length ? `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}` : `${open}${close}`;
}

/** Indented JSON, with each number spelled as the imported file had it. */
export function formatJson(value: Json): string {
  return write(value, "", NO_NUMBERS, []);
}
