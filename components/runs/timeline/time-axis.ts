// A run's time axis. Time in which nothing works, such as a wait for a person, is folded so that it flattens nothing.
import type { Step } from "./steps";

/** A shorter pause is the studio's own bookkeeping, and counts as work. */
const SHORTEST_FOLD_MS = 1000;
const FOLD_SHARE = 0.06;
const ALL_FOLDS_SHARE = 0.24;

export interface Pause {
  start: number;
  end: number;
}

export interface TimeAxis {
  /** From the first step to the last, less the pauses. */
  workedMs: number;
  pauses: Pause[];
  /** Where a moment lies, from 0 to 1. */
  place(time: number): number;
}

export function isWork(step: Step): boolean {
  return step.isSpan === true && step.agent !== "user";
}

/** When a call that a crash cut off really ended is not known, so its time is not counted. */
function workEnd(step: Step, now: number): number {
  return isWork(step) && !step.isEndUnknown ? (step.end ?? now) : step.start;
}

/** `now` is where the steps that are still under way end. */
export function timeAxisOf(steps: Step[], now = 0): TimeAxis {
  const spans = steps.filter(({ isSpan }) => isSpan).sort((left, right) => left.start - right.start);
  const origin = spans[0]?.start ?? 0;
  const last = spans.reduce((latest, { start, end }) => Math.max(latest, start, end ?? now), origin);
  const pauses: Pause[] = [];
  let reached = origin;
  const workFrom = (start: number): void => {
    if (start - reached >= SHORTEST_FOLD_MS) pauses.push({ start: reached, end: start });
  };
  for (const step of spans.filter(isWork)) {
    workFrom(step.start);
    reached = Math.max(reached, step.start, workEnd(step, now));
  }
  workFrom(last);

  const pausedBefore = [0];
  for (const { start, end } of pauses) pausedBefore.push((pausedBefore.at(-1) ?? 0) + end - start);
  const workedMs = last - origin - (pausedBefore.at(-1) ?? 0);
  const foldShare = Math.min(FOLD_SHARE, ALL_FOLDS_SHARE / pauses.length);
  const workShare = 1 - foldShare * pauses.length;

  function place(time: number): number {
    const next = pauses.findIndex(({ end }) => end > time);
    const passed = next < 0 ? pauses.length : next;
    const pause = pauses[passed];
    const inside = pause ? Math.max(0, time - pause.start) : 0;
    const worked = time - origin - (pausedBefore[passed] ?? 0) - inside;
    const folds = passed + (pause ? inside / (pause.end - pause.start) : 0);
    return Math.min(1, Math.max(0, (workShare * worked) / Math.max(1, workedMs) + foldShare * folds));
  }
  return { workedMs, pauses, place };
}
