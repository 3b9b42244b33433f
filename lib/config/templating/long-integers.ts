// Templates and rules read a long integer as a string of its digits. Each list and object remembers which those were.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { type ExactJson, markLongIntegers, parseExact, withDigitStrings } from "@/lib/base/json/exact";

const exactForms = new WeakMap<object, ExactJson>();

function remember(data: Json | undefined, exact: unknown): void {
  if (typeof data !== "object" || data === null) return;
  exactForms.set(data, exact as ExactJson);
  for (const [key, part] of Object.entries(data))
    remember(part, getAt(exact, [Array.isArray(data) ? Number(key) : key]));
}

/** `json` is the text of a list or an object. */
export function readData(json: string): JsonObject | Json[] {
  if (markLongIntegers(json) === json) return JSON.parse(json);
  const data = withDigitStrings(json);
  remember(data, parseExact(json));
  return data;
}

/** The value with the long integers of each list and object that `readData` made. */
export function exactOf(value: Json = null): ExactJson {
  if (Array.isArray(value)) return exactForms.get(value) ?? value.map((item) => exactOf(item));
  if (!isObject(value)) return value;
  const given = Object.entries(value).filter(([, part]) => part !== undefined);
  return exactForms.get(value) ?? Object.fromEntries(given.map(([key, part]) => [key, exactOf(part)]));
}
