// What the chart draws. Steps too close to tell apart share a bar, so a row stays small however long the run is.
import type { Step } from "./steps";
import type { TimeAxis } from "./time-axis";

/** The narrowest bar, as a share of the axis. */
export const MIN_BAR_SHARE = 0.008;
const MOST_TRACKS = 3;

export interface Bar {
  /** The first step that it stands for, or the first that failed. */
  step: Step;
  from: number;
  to: number;
}

export interface ChartRow {
  agent: string;
  /** Calls that one agent makes at once lie on separate tracks. */
  tracks: Bar[][];
}

/** A step that is still under way reaches the end of the axis. */
export function barOf(step: Step, axis: TimeAxis): Bar {
  return { step, from: axis.place(step.start), to: step.end === undefined ? 1 : axis.place(step.end) };
}

export function chartRowsOf(steps: Step[], axis: TimeAxis): ChartRow[] {
  const rows = new Map<string, { bars: Bar[]; busyUntil: number }[]>();
  for (const step of steps.filter(({ isSpan }) => isSpan).sort((left, right) => left.start - right.start)) {
    const tracks = rows.get(step.agent ?? "") ?? [];
    rows.set(step.agent ?? "", tracks);
    const free = tracks.find(({ busyUntil }) => busyUntil <= step.start) ?? tracks[MOST_TRACKS - 1];
    const track = free ?? { bars: [], busyUntil: 0 };
    if (!free) tracks.push(track);
    track.busyUntil = Math.max(track.busyUntil, step.end ?? Number.POSITIVE_INFINITY);

    const [previous, bar] = [track.bars.at(-1), barOf(step, axis)];
    if (previous && bar.to - previous.from < MIN_BAR_SHARE) {
      previous.to = Math.max(previous.to, bar.to);
      if (step.problem && !previous.step.problem) previous.step = step;
    } else track.bars.push(bar);
  }
  return [...rows].map(([agent, tracks]) => ({ agent, tracks: tracks.map(({ bars }) => bars) }));
}
