// Large JSON is written and parsed in pieces, so that other work can go on between them.

import { giveWay } from "../time-slice";
import { jsonSize } from "./size";

/** In characters or bytes. */
export const PIECE = 32_000;

interface Writing {
  /** Gives what stands for a string. Strings are then not cut. */
  replace?: (key: string, item: unknown) => unknown;
  indent?: string;
}

/** The JSON of a value, without ever holding that of a large one whole. */
export function* jsonPieces(value: unknown, writing: Writing = {}, margin = "\n"): Generator<string> {
  const { replace, indent = "" } = writing;
  if (jsonSize(value, PIECE) <= PIECE || (replace && typeof value === "string")) {
    const json = JSON.stringify(value, replace, indent) ?? "null";
    yield indent ? json.replaceAll("\n", margin) : json;
  } else if (typeof value === "string") {
    yield '"';
    for (let at = 0; at < value.length; at += PIECE) yield JSON.stringify(value.slice(at, at + PIECE)).slice(1, -1);
    yield '"';
  } else {
    const isList = Array.isArray(value);
    const [outer, inner, colon] = indent ? [margin, margin + indent, ": "] : ["", "", ":"];
    let before = "";
    yield isList ? "[" : "{";
    for (const [key, item] of isList ? value.entries() : Object.entries(value as object)) {
      if (!isList && item === undefined) continue;
      yield before + inner + (isList ? "" : JSON.stringify(key) + colon);
      yield* jsonPieces(item, writing, inner);
      before = ",";
    }
    yield outer + (isList ? "]" : "}");
  }
}

const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('",\\[]{}', (mark) =>
  mark.charCodeAt(0),
) as [number, number, number, number, number, number, number];

type Parsed = unknown[] | Record<string, unknown>;

/** A list or an object whose end has not been reached. */
interface Open {
  start: number;
  /** Where its items that have not been parsed begin, and where the last of them does. */
  from: number;
  last: number;
  /** Its items so far. A small one has none, because it is parsed with what holds it. */
  parsed?: Parsed;
  /** Its last item, if that was large, and the text before that. */
  large?: { value: Parsed; before: string } | undefined;
}

function endOfString(bytes: Buffer, opening: number): number {
  for (let at = bytes.indexOf(QUOTE, opening + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let slashes = 0;
    while (bytes[at - slashes - 1] === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return at;
  }
  return bytes.length;
}

/**
 * As `JSON.parse`, which it calls for a few items at a time. `revive` is for strings. `onValue` is told the depth of each
 * item before that is parsed, and may throw.
 */
export async function parseInPieces(
  bytes: Buffer,
  { revive, onValue }: { revive?: Writing["replace"]; onValue?(depth: number): void } = {},
): Promise<unknown> {
  const root: Open = { start: -1, from: 0, last: 0 };
  const stack: Open[] = [];
  let open = root;

  function parseUntil(end: number): Parsed {
    const { large, start, from } = open;
    const text = (large ? `${large.before}null` : "") + bytes.toString("utf8", from, end);
    if (!text.trim() && (open.parsed || bytes[end] === COMMA)) throw new SyntaxError("A value is missing");
    let items: Parsed;
    try {
      items = JSON.parse(bytes[start] === OPEN_OBJECT ? `{${text}}` : `[${text}]`, revive);
    } catch (cause) {
      // The parser's own message counts from the start of the piece.
      throw new SyntaxError(`Unexpected text between bytes ${from} and ${end}`, { cause });
    }
    const parsed = open.parsed ?? (Array.isArray(items) ? [] : {});
    for (const [key, item] of Object.entries(items)) {
      const value = large ? large.value : item;
      if (Array.isArray(parsed)) parsed.push(value);
      // An assignment would take the key `__proto__` for the prototype.
      else Object.defineProperty(parsed, key, { value, enumerable: true, writable: true, configurable: true });
    }
    Object.assign(open, { parsed, from: end + 1, large: undefined });
    return parsed;
  }

  for (let at = 0, pauseAt = PIECE, isItemNext = false; at < bytes.length; at++) {
    const mark = bytes[at] as number;
    if (at >= pauseAt) {
      pauseAt = at + PIECE;
      await giveWay();
    }
    if (mark <= 32) continue;
    const closes = mark === CLOSE_LIST || mark === CLOSE_OBJECT;
    if (isItemNext && !closes) onValue?.(stack.length);
    isItemNext = mark === COMMA || mark === OPEN_LIST || mark === OPEN_OBJECT;
    if (mark === QUOTE) at = endOfString(bytes, at);
    else if (open === root && (closes || mark === COMMA)) throw new SyntaxError(`Unexpected text at byte ${at}`);
    else if (mark === COMMA) {
      if (open.large || at - open.from > PIECE) parseUntil(at);
      open.last = at + 1;
    } else if (isItemNext) {
      stack.push(open);
      open = { start: at, from: at + 1, last: at + 1 };
    } else if (closes) {
      const { start } = open;
      if (mark !== (bytes[start] === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT))
        throw new SyntaxError(`Unexpected bracket at byte ${at}`);
      const value = at - start > PIECE && parseUntil(at);
      open = stack.pop() as Open;
      if (!value) continue;
      if (open.large) throw new SyntaxError(`A comma is missing before byte ${start}`);
      if (open.last > open.from) parseUntil(open.last - 1);
      Object.assign(open, { large: { value, before: bytes.toString("utf8", open.from, start) }, from: at + 1 });
    }
  }
  if (open !== root) throw new SyntaxError("Unexpected end of JSON input");
  const [value] = parseUntil(bytes.length) as unknown[];
  if (value === undefined) throw new SyntaxError("Unexpected end of JSON input");
  return value;
}
