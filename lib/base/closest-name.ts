import { distance } from "fastest-levenshtein";

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The name that `written` is probably a misspelling of. Case and separators do not count. */
export function closestName(written: string, names: string[]): string | undefined {
  const simple = simplified(written);
  return names
    .flatMap((name) => {
      const known = simplified(name);
      const allowed = known.length < 5 ? 1 : known.length < 10 ? 2 : 3;
      const edits = Math.abs(simple.length - known.length) > allowed ? Infinity : distance(simple, known);
      return edits <= allowed ? [{ name, edits }] : [];
    })
    .sort((left, right) => left.edits - right.edits)[0]?.name;
}
