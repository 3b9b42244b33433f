import { diffArrays } from "diff";
import { sameJson } from "@/lib/base/json";
import type { Entry } from "./entries";

/** Runs that differ in more places than this have no shape in common, and are set side by side in order. */
const MOST_EDITS = 200;

export interface Pair {
  left: Entry | undefined;
  right: Entry | undefined;
  isSame: boolean;
}

export interface Alignment {
  pairs: Pair[];
  /** The first pair at which the runs part. Undefined while one has merely got further than the other. */
  parting: number | undefined;
}

function isSame(left: Entry | undefined, right: Entry | undefined): boolean {
  return left !== undefined && right !== undefined && sameJson({ ...left, seq: 0 }, { ...right, seq: 0 });
}

function isCounterpart(left: Entry, right: Entry): boolean {
  return left.speaker === right.speaker && left.kind === right.kind && left.name === right.name;
}

function zip(left: Entry[], right: Entry[]): Pair[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, index) => ({
    left: left[index],
    right: right[index],
    isSame: isSame(left[index], right[index]),
  }));
}

/** Puts the same speaker's same kind of step on one row, so that an extra tool call does not shift all that follows. */
function match(left: Entry[], right: Entry[]): Pair[] {
  const changes = diffArrays(left, right, { comparator: isCounterpart, maxEditLength: MOST_EDITS });
  if (!changes) return zip(left, right);
  const blocks: Pair[][] = [];
  let [leftFrom, rightFrom, leftTo, rightTo] = [0, 0, 0, 0];
  const cut = (): void => {
    blocks.push(zip(left.slice(leftFrom, leftTo), right.slice(rightFrom, rightTo)));
    [leftFrom, rightFrom] = [leftTo, rightTo];
  };
  for (const { added, removed, count } of changes) {
    const isCommon = !added && !removed;
    if (isCommon) cut();
    if (!added) leftTo += count;
    if (!removed) rightTo += count;
    if (isCommon) cut();
  }
  cut();
  return blocks.flat();
}

export function align(left: Entry[], right: Entry[]): Alignment {
  let shared = 0;
  while (isSame(left[shared], right[shared])) shared++;
  const common = zip(left.slice(0, shared), right.slice(0, shared));
  // An ended run has an entry for its end, so a side with nothing here is still under way.
  const parting = left[shared] && right[shared] ? shared : undefined;
  return { pairs: [...common, ...match(left.slice(shared), right.slice(shared))], parting };
}
