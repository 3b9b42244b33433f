import { distance } from "fastest-levenshtein";
import { type ComponentType, classNameOf } from "../component";
import type { Kind } from "../kind";
import { allKinds } from "../registry";

/** A class name this long that starts a known one, as `RoundRobin` does, is taken to be short for it. */
const SHORTEST_ABBREVIATION = 8;

function simplify(provider: string): string {
  return classNameOf(provider)
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}

function gap(written: string, known: string): number {
  const allowed = Math.min(3, Math.floor(known.length / 5));
  const edits = Math.abs(written.length - known.length) > allowed ? Infinity : distance(written, known);
  if (edits <= allowed) return edits;
  return written.length >= SHORTEST_ABBREVIATION && known.startsWith(written) ? allowed + 1 : Infinity;
}

/** The kind that an unknown provider was probably meant to be: its class in another module, or a typo. */
export function suggestKind(provider: string, accepts: ComponentType[] | undefined): Kind | undefined {
  const written = simplify(provider);
  return allKinds()
    .filter((kind) => accepts?.includes(kind.type) ?? true)
    .map((kind) => ({ kind, gap: gap(written, simplify(kind.provider)) }))
    .filter((candidate) => candidate.gap < Infinity)
    .sort((left, right) => left.gap - right.gap)[0]?.kind;
}
