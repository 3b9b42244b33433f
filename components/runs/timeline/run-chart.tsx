"use client";

import { clsx } from "clsx";
import { type CSSProperties, memo, type ReactNode, useMemo } from "react";
import { useAppearances } from "../../conversation/use-appearances";
import { speakerName } from "../../parts/speaker-name";
import { toneStyle } from "../../ui/avatar";
import { formatDuration } from "../../ui/format";
import { type Bar, barOf, chartRowsOf, MIN_BAR_SHARE } from "./bars";
import type { Step } from "./steps";
import { isWork, timeAxisOf } from "./time-axis";
import { useNow } from "./use-now";

/** More pauses than this would be drawn narrower than their hatching. */
const MOST_PAUSES_DRAWN = 24;
const OPEN_WAIT_MS = 1000;
const HATCHING = "bg-[repeating-linear-gradient(120deg,var(--line-strong)_0_1px,transparent_1px_5px)]";

function extent({ from, to }: Pick<Bar, "from" | "to">): CSSProperties {
  const width = Math.max(MIN_BAR_SHARE, to - from);
  return { left: `${100 * Math.min(from, 1 - width)}%`, width: `max(2px, ${100 * width}% - 1px)` };
}

interface RunChartProps {
  steps: Step[];
  selected: Step | undefined;
  /** Steps that do not match are dimmed. */
  matches(step: Step): boolean;
  onSelect(step: Step): void;
}

/** One run on a time axis, with a row for each agent. The list below it says the same in words, and by keyboard. */
export const RunChart = memo(function RunChart({ steps, selected, matches, onSelect }: RunChartProps): ReactNode {
  const appearanceOf = useAppearances();
  const open = useMemo(() => steps.filter(({ end }) => end === undefined), [steps]);
  const isWorking = open.some(isWork);
  const clock = useNow(isWorking);
  // A wait that has no end yet is drawn as one pause.
  const now = isWorking
    ? clock
    : steps.reduce((last, { start, end }) => Math.max(last, end ?? start), 0) + OPEN_WAIT_MS;
  const axis = useMemo(() => timeAxisOf(steps, now), [steps, now]);
  const rows = useMemo(() => chartRowsOf(steps, axis), [steps, axis]);
  if (!rows.length) return null;
  const pauses = axis.pauses.length > MOST_PAUSES_DRAWN ? [] : axis.pauses;

  return (
    <div
      aria-hidden
      tabIndex={-1}
      className="grid max-h-44 shrink-0 grid-cols-[4.75rem_1fr] gap-x-2 overflow-y-auto border-b px-4 pb-3 text-muted outline-none"
    >
      <div className="col-start-2 flex justify-between pb-1 text-xs tabular-nums">
        <span>0</span>
        <span>{axis.pauses.length ? "waits are shortened" : formatDuration(axis.workedMs / 2)}</span>
        <span>{formatDuration(axis.workedMs)}</span>
      </div>
      {rows.map(({ agent, tracks }) => (
        <div key={agent} className="contents" style={toneStyle(appearanceOf(agent).color)}>
          <span title={agent} className="truncate text-sm leading-6">
            {speakerName(agent)}
          </span>
          <div className="relative flex flex-col justify-center gap-0.5 border-l py-1.5">
            {pauses.map(({ start, end }) => (
              <span
                key={start}
                style={extent({ from: axis.place(start), to: axis.place(end) })}
                className={clsx("absolute inset-y-0", HATCHING)}
              />
            ))}
            {tracks.map((bars) => (
              <div key={bars[0]?.step.id} className={clsx("relative", tracks.length > 1 ? "h-2" : "h-3")}>
                {bars.map(({ step, ...bar }) => (
                  <button
                    key={step.id}
                    type="button"
                    tabIndex={-1}
                    title={`${step.kind} · ${step.summary}`}
                    onClick={() => onSelect(step)}
                    style={extent(bar)}
                    className={clsx(
                      "absolute inset-y-0 rounded-xs hover:brightness-110",
                      step.problem ? "bg-danger" : step.kind === "Model" && !step.wasCutOff ? "bg-tone" : "bg-tone/50",
                      !matches(step) && "opacity-25",
                    )}
                  />
                ))}
                {selected?.isSpan && selected.agent === agent && trackOf(selected, tracks) === bars && (
                  <span
                    style={extent(barOf(selected, axis))}
                    className="pointer-events-none absolute inset-y-0 rounded-xs outline outline-ink outline-offset-1"
                  />
                )}
              </div>
            ))}
          </div>
        </div>
      ))}
    </div>
  );
});

/** A step that shares a bar with others is marked on the first track. */
function trackOf(step: Step, tracks: Bar[][]): Bar[] | undefined {
  return tracks.find((bars) => bars.some((bar) => bar.step === step)) ?? tracks[0];
}
