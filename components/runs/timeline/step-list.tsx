"use client";

import { defaultRangeExtractor, type Range, useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useLayoutEffect, useMemo, useRef } from "react";
import { groupedSteps } from "./for-each-steps";
import { describeTokens, isPaid, labelledCost, spendOf } from "./spend";
import { StepRow } from "./step-row";
import type { Step } from "./steps";
import type { Trace } from "./trace";

const ROW_HEIGHT = 31;
const PAGE = 10;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE,
  PageUp: -PAGE,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

interface Heading {
  id: string;
  number: number;
  trace: Trace;
}

export type Row = Step | Heading;

function isStep(row: Row): row is Step {
  return "kind" in row;
}

/** The steps that match. In a session of several runs, each run's are under a heading. */
export function rowsOf(traces: Trace[], matches: ((step: Step) => boolean) | undefined, selected?: Step): Row[] {
  return traces.flatMap((trace, index): Row[] => {
    const steps = groupedSteps(trace.steps, matches, selected?.runId === trace.runId ? selected : undefined);
    return steps.length && traces.length > 1 ? [{ id: trace.runId, number: index + 1, trace }, ...steps] : steps;
  });
}

function RunHeading({ number, trace }: Heading): ReactNode {
  const spend = useMemo(() => spendOf(trace.steps.filter(isPaid)), [trace]);
  return (
    <p className={clsx("flex h-full items-center gap-2 px-4 text-muted text-sm", number > 1 && "border-t")}>
      <span className="shrink-0 font-medium text-ink">Run {number}</span>
      <span className="min-w-0 grow truncate">{trace.task?.slice(0, 200)}</span>
      {spend.calls === 0 && trace.steps[0]?.isReused && <span>reused</span>}
      {spend.calls > 0 && (
        <span className="shrink-0 tabular-nums">
          {describeTokens(spend)} · {labelledCost(spend)}
        </span>
      )}
    </p>
  );
}

interface StepListProps {
  rows: Row[];
  selected: Step | undefined;
  onSelect(step: Step | undefined): void;
  className?: string | undefined;
}

/** It opens at its end, and follows new steps until the reader scrolls away. */
export function StepList({ rows, selected, onSelect, className }: StepListProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const selectedIndex = useMemo(() => (selected ? rows.indexOf(selected) : -1), [rows, selected]);
  // The selected row is drawn even out of sight, or it would lose the focus.
  const rangeExtractor = useCallback(
    (range: Range) => {
      const inSight = defaultRangeExtractor(range);
      if (selectedIndex < 0 || inSight.includes(selectedIndex)) return inSight;
      return selectedIndex < range.startIndex ? [selectedIndex, ...inSight] : [...inSight, selectedIndex];
    },
    [selectedIndex],
  );
  const list = useVirtualizer({
    rangeExtractor,
    count: rows.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => rows[index]?.id ?? index, [rows]),
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
    paddingStart: 4,
    paddingEnd: 4,
    anchorTo: "end",
    followOnAppend: !selected,
    scrollEndThreshold: ROW_HEIGHT,
  });
  useLayoutEffect(() => list.scrollToEnd(), [list]);
  // The browser knows at once that the list has shrunk to make room for the details; the virtualizer learns it later.
  useEffect(() => {
    const row = selectedIndex >= 0 && scroller.current?.querySelector<HTMLElement>("[aria-pressed=true]");
    if (!row) return;
    row.scrollIntoView({ block: "nearest" });
    if (wantsFocus.current) row.focus({ preventScroll: true });
    wantsFocus.current = false;
  }, [selectedIndex]);

  function move(event: KeyboardEvent<HTMLElement>): void {
    if (event.key === "Escape") onSelect(undefined);
    const by = MOVES[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const steps = rows.filter(isStep);
    const focused = selected?.id ?? (event.target as HTMLElement).dataset.step;
    const from = steps.findIndex(({ id }) => id === focused);
    const next = steps[Math.min(steps.length - 1, Math.max(0, from + by))];
    wantsFocus.current = next !== selected;
    onSelect(next);
  }

  const shown = list.getVirtualItems().flatMap(({ index, start }) => (rows[index] ? { row: rows[index], start } : []));
  const tabStop = shown.find(({ row }) => row === selected) ?? shown.findLast(({ row }) => isStep(row));
  return (
    <div ref={scroller} className={clsx("min-h-0 overflow-y-auto", className)}>
      <ol aria-label="Steps" onKeyDown={move} className="relative" style={{ height: list.getTotalSize() }}>
        {shown.map(({ row, start }) => (
          <li key={row.id} className="absolute inset-x-0" style={{ top: start, height: ROW_HEIGHT }}>
            {isStep(row) ? (
              <StepRow step={row} isSelected={row === selected} isTabStop={row === tabStop?.row} onSelect={onSelect} />
            ) : (
              <RunHeading {...row} />
            )}
          </li>
        ))}
      </ol>
    </div>
  );
}
