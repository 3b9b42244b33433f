import { type ExactObject, isExactObject } from "@/lib/base/json/exact";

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
