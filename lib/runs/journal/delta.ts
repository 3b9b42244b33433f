// Differences between JSON values. A request or a state is stored as its difference from the one before, which for a
// growing conversation is only the new messages.
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";

export type Delta =
  | { set: Json }
  /** A null change removes the key. Pairs, because a key may be any text. */
  | { keys: [key: string, change: Delta | null][] }
  /** Keeps this many items or characters at each end, and puts the rest between them. */
  | { keep: [head: number, tail: number]; put: Json[] | string }
  | { item: number; change?: Delta; length?: number }
  /** Splits a text at this position, and changes each side separately. */
  | { split: number; before?: Delta; after?: Delta };

const MIN_SHARED_TEXT = 64;
/** An image stays whole, so that it is the same stored text as in the message that it came from. */
const BASE64 = /^(data:[^,]{1,50},)?[A-Za-z\d+/]{256}/;

function sharedEnds<Item>(from: ArrayLike<Item>, to: ArrayLike<Item>): [head: number, tail: number] {
  const most = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < most && sameJson(from[head], to[head])) head++;
  while (head + tail < most && sameJson(from[from.length - 1 - tail], to[to.length - 1 - tail])) tail++;
  return [head, tail];
}

function diffObjects(from: JsonObject, to: JsonObject): Delta | undefined {
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])].flatMap((key): [string, Delta | null][] => {
    const [before, after] = [getAt(from, [key]), getAt(to, [key])];
    if (after === undefined) return before === undefined ? [] : [[key, null]];
    const change = diff(before, after);
    return change ? [[key, change]] : [];
  });
  return keys.length ? { keys } : undefined;
}

function diffLists(from: Json[], to: Json[]): Delta | undefined {
  const [head, tail] = sharedEnds(from, to);
  const changed = from.length === to.length ? to.length - head - tail : undefined;
  if (changed === 0) return undefined;
  // A prompt that follows a corrected one has lost the corrections, but is otherwise much the same.
  if (to.length === 1 && from.length > 1 && !tail) return { item: 0, change: diff(from[0], to[0] as Json), length: 1 };
  if (changed === 1) return { item: head, change: diff(from[head], to[head] as Json) };
  return { keep: [head, tail], put: to.slice(head, to.length - tail) };
}

/** The place of `piece` in `text` that is nearest to `position`, or -1. */
function nearest(text: string, piece: string, position: number): number {
  const [earlier, later] = [text.lastIndexOf(piece, position), text.indexOf(piece, position)];
  return earlier < 0 || (later >= 0 && later - position < position - earlier) ? later : earlier;
}

/** A prompt may change on both sides of the history that it holds, so a long change is searched for what it keeps. */
function diffTexts(from: string, to: string): Delta {
  const [head, tail] = sharedEnds(from, to);
  const put = to.slice(head, to.length - tail);
  const half = Math.floor((from.length - head - tail) / 2);
  const split = head + half;
  const found = half < 2 * MIN_SHARED_TEXT ? -1 : nearest(put, from.slice(split, split + MIN_SHARED_TEXT), half);
  if (found < 0) return head + tail >= MIN_SHARED_TEXT ? { keep: [head, tail], put } : { set: to };
  const at = head + found;
  return { split, before: diff(from.slice(0, split), to.slice(0, at)), after: diff(from.slice(split), to.slice(at)) };
}

/** Undefined when the values are the same. */
export function diff(from: Json | undefined, to: Json): Delta | undefined {
  if (from === to) return undefined;
  if (Array.isArray(from) && Array.isArray(to)) return diffLists(from, to);
  if (isObject(from) && isObject(to)) return diffObjects(from, to);
  if (typeof from === "string" && typeof to === "string" && !BASE64.test(to)) return diffTexts(from, to);
  return { set: to };
}

/** Leaves `from` as it is, and shares with it what has not changed. */
export function patch(from: Json | undefined, delta: Delta | undefined): Json | undefined {
  if (!delta) return from;
  if ("set" in delta) return delta.set;
  if ("item" in delta) {
    const list = from as Json[];
    return list.with(delta.item, patch(list[delta.item], delta.change) as Json).slice(0, delta.length);
  }
  if ("split" in delta) {
    const text = from as string;
    return `${patch(text.slice(0, delta.split), delta.before)}${patch(text.slice(delta.split), delta.after)}`;
  }
  if ("keep" in delta) {
    const [head, tail] = delta.keep;
    if (typeof from === "string") return from.slice(0, head) + delta.put + from.slice(from.length - tail);
    const list = from as Json[];
    return list.slice(0, head).concat(delta.put, list.slice(list.length - tail));
  }
  const entries = new Map(Object.entries(from as JsonObject));
  for (const [key, change] of delta.keys) {
    if (change) entries.set(key, patch(entries.get(key), change));
    else entries.delete(key);
  }
  return Object.fromEntries(entries);
}
