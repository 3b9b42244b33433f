// What a run tells of a for-each and its items. An item's place is that of its for-each, and then `/[INDEX]`.
import type { Failure } from "@/lib/base/errors";

/** `isJson` says that the answer is structured output or a list, and enters the list of answers as a value. */
export type ItemOutcome = { answer: string; isJson?: true; error?: never } | { error: Failure; answer?: never };

/** `place` is the for-each's. A retry takes up a failed item again, so either kind of end may come a second time. */
export type ForEachEvent = { place: string; agent: string } & (
  | { type: "ForEachStarted"; count: number; digest: string }
  | { type: "ItemStarted"; index: number; label: string }
  | ({ type: "ItemFinished"; index: number } & ItemOutcome)
  | { type: "ForEachFinished"; error?: Failure }
);

const TYPES = ["ForEachStarted", "ItemStarted", "ItemFinished", "ForEachFinished"];

export function isForEachEvent(event: { type: string }): event is ForEachEvent {
  return TYPES.includes(event.type);
}

export function itemName(index: number): string {
  return `[${index}]`;
}

export function itemPlace({ place, index }: { place: string; index: number }): string {
  return `${place}/${itemName(index)}`;
}

/** The place of the innermost item that a key or a model lane lies within. */
export function itemOf(key: string): string | undefined {
  return key.includes("]/") ? /^((?:.*\/)?\[\d+\])\//.exec(key)?.[1] : undefined;
}

/** The same for every item around it, from the inside out. */
export function itemsAround(key: string): string[] {
  const item = itemOf(key);
  return item === undefined ? [] : [item, ...itemsAround(item)];
}

/** Such as "12 of 40, 1 failed". `finished` includes those that failed. */
export function describeProgress({ count, finished, failed }: Record<"count" | "finished" | "failed", number>): string {
  if (!count) return "no items";
  return `${finished} of ${count}${failed ? `, ${failed} failed` : ""}`;
}
