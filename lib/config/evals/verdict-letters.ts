// A stored evaluation numbers its tries by case, then by version, then by repeat. A case's verdicts are a letter for each.
import type { Verdict } from "./try-result";

export const NOT_RUN = ".";
export const LETTERS: Record<Verdict, string> = { pass: "p", fail: "f", error: "e" };
const VERDICTS: Record<string, Verdict> = { p: "pass", f: "fail", e: "error" };

export interface TryPlace {
  case: number;
  version: number;
  repeat: number;
}

export interface TryCounts {
  versions: number;
  repeats: number;
}

export function tryNumber(place: TryPlace, { versions, repeats }: TryCounts): number {
  return (place.case * versions + place.version) * repeats + place.repeat;
}

export function tryPlace(number: number, { versions, repeats }: TryCounts): TryPlace {
  const inCase = number % (versions * repeats);
  return {
    case: (number - inCase) / (versions * repeats),
    version: Math.floor(inCase / repeats),
    repeat: inCase % repeats,
  };
}

/** By version and repeat. Null has not been run. */
export function readVerdicts(letters: string, repeats: number): (Verdict | null)[][] {
  const all = [...letters].map((letter) => VERDICTS[letter] ?? null);
  return Array.from({ length: all.length / repeats }, (_, version) =>
    all.slice(version * repeats, (version + 1) * repeats),
  );
}
