import { isObject, parseJson } from "@/lib/base/json";
import { type ExactObject, isExactObject, stringifyExact, withDigitStrings } from "@/lib/base/json/exact";

function withoutOne(args: ExactObject, name: string): ExactObject {
  const entries = Object.entries(args).flatMap(([key, value]) => {
    if (key === name) return [];
    if (!name.startsWith(`${key}.`) || !isExactObject(value)) return [[key, value]];
    const inner = withoutOne(value, name.slice(key.length + 1));
    return Object.keys(inner).length ? [[key, inner]] : [];
  });
  return Object.fromEntries(entries);
}

/** The part of a call's arguments that the model chose. `bound` has the others, by their names or dotted paths. */
export function withoutBound(args: ExactObject, bound: ExactObject = {}): ExactObject {
  return Object.keys(bound).reduce(withoutOne, args);
}

/** For a line of text, such as ` (bound: {"customer":"c-7"})`. Empty if nothing is bound. */
function boundNote(bound: ExactObject = {}): string {
  return Object.keys(bound).length ? ` (bound: ${stringifyExact(bound)})` : "";
}

/** A model's arguments for people to read: less what it wrote in vain for a bound one, and with the bound values. */
export function withBoundNote(written: string, bound: ExactObject = {}): string {
  const args = Object.keys(bound).length && isObject(parseJson(written)) ? withDigitStrings(written) : undefined;
  return (isExactObject(args) ? stringifyExact(withoutBound(args, bound)) : written) + boundNote(bound);
}
