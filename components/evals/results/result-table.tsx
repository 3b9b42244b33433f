"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { Evaluation, ResultRow } from "@/lib/config/evals/evaluation";
import { fetchAnswer } from "../../api/queries";
import { Callout } from "../../ui/callout";
import type { Selection } from "./selection";
import { isUnderWay, stampOf } from "./use-evaluation";
import { VerdictIcon } from "./verdict";

const ROW_HEIGHT = 37;
/** The rows in sight are read with about this many before them and after them. */
const MARGIN = 50;
/** More tries than this are counted and not drawn. */
const MOST_ICONS = 5;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

const ROW = "flex w-full items-center gap-x-3 px-2.5 @max-md:gap-x-2";
const CASE_CELL = "min-w-0 flex-3 truncate text-left";
const EXPECTED_CELL = "min-w-0 flex-2 truncate text-left @max-lg:hidden";
const VERDICT_CELL = "shrink-0 text-left";
const CHANGE_CELL = "w-11 shrink-0 text-sm @max-md:sr-only";

const verdictWidth = (repeats: number): number => (repeats > 3 ? 96 : 60);

function Verdicts({ verdicts }: { verdicts: ResultRow["verdicts"][number] }): ReactNode {
  if (verdicts.length <= MOST_ICONS)
    // biome-ignore lint/suspicious/noArrayIndexKey: a try is known by its place
    return verdicts.map((verdict, repeat) => <VerdictIcon key={repeat} verdict={verdict} />);
  const worst = (["fail", "error", null] as const).find((verdict) => verdicts.includes(verdict));
  return (
    <>
      <VerdictIcon verdict={worst === undefined ? "pass" : worst} />
      <span className="ml-0.5 text-muted text-sm">
        {verdicts.some(Boolean) && `${verdicts.filter((verdict) => verdict === "pass").length} of ${verdicts.length}`}
      </span>
    </>
  );
}

const Cells = memo(function Cells({
  row: { number, task, expected, verdicts, change },
}: {
  row: ResultRow;
}): ReactNode {
  return (
    <>
      <td className={CASE_CELL}>{task || `Case ${number + 1}`}</td>
      <td className={`${EXPECTED_CELL} text-muted`}>{expected}</td>
      {verdicts.map((tries, version) => (
        <td
          // biome-ignore lint/suspicious/noArrayIndexKey: a version is known by its place
          key={version}
          style={{ width: verdictWidth(tries.length) }}
          className={`${VERDICT_CELL} flex h-full items-center gap-0.75`}
        >
          <Verdicts verdicts={tries} />
        </td>
      ))}
      {verdicts.length > 1 && (
        <td className={clsx(CHANGE_CELL, change === "worse" ? "text-danger" : "text-success")}>
          {change && (change === "worse" ? "Worse" : "Better")}
        </td>
      )}
    </>
  );
});

interface ResultTableProps {
  evaluation: Evaluation;
  selection: Selection;
  /** `how` is `first` when nothing was chosen, and the table offers its first row. */
  onSelect(row: ResultRow, index: number, how: "open" | "move" | "first"): void;
}

/** Only the rows near those in sight are read and drawn. It is one stop for Tab, and the arrows move within it. */
export function ResultTable({ evaluation, selection, onSelect }: ResultTableProps): ReactNode {
  const { id, versions, repeats, counts } = evaluation;
  const { filter } = selection;
  const count = counts[filter];
  const rowId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  /** A row that the keyboard has asked for, until it has been read. */
  const [wanted, setWanted] = useState<number>();
  const [startRow] = useState(Math.min(selection.row ?? 0, count));
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    initialOffset: Math.max(0, startRow - 3) * ROW_HEIGHT,
    overscan: 6,
    // The header covers one row's height, and pushes the rows down by as much.
    scrollPaddingEnd: ROW_HEIGHT,
  });
  const inSight = list.getVirtualItems();
  const offset = Math.max(0, (Math.floor((inSight[0]?.index ?? startRow) / MARGIN) - 1) * MARGIN);
  const order = isUnderWay(evaluation) ? "cases" : "changes";
  const input = { id, filter, order, offset, limit: 4 * MARGIN } as const;
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ["listResultRows", input, stampOf(evaluation)],
    queryFn: async ({ signal }) => ({ offset, rows: (await fetchAnswer("listResultRows", input, signal)).items }),
    placeholderData: keepPreviousData,
  });
  const rowAt = (index: number): ResultRow | undefined => data?.rows[index - data.offset];
  const found = data?.rows.findIndex(({ number }) => number === selection.case) ?? -1;
  const selected = data && found >= 0 ? data.offset + found : undefined;

  useEffect(() => {
    const isFirst = selection.case === undefined && !isUnderWay(evaluation) && !isPlaceholderData;
    const index = wanted ?? (isFirst ? 0 : -1);
    const row = rowAt(index);
    if (!row) return;
    onSelect(row, index, wanted === undefined ? "first" : "move");
    setWanted(undefined);
  });

  function move(event: KeyboardEvent): void {
    const from = wanted ?? selected ?? selection.row;
    const row = rowAt(from ?? 0);
    if (event.key === "Enter" && row) {
      event.preventDefault();
      onSelect(row, from ?? 0, "open");
    }
    const by = MOVES[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const index = Math.min(count - 1, Math.max(0, (from ?? -1) + by));
    list.scrollToIndex(index);
    setWanted(index);
  }

  if (error && !data) return <Callout tone="error">{error.message}</Callout>;
  return (
    <div
      ref={scroller}
      className="-mx-0.5 min-h-[55dvh] grow basis-0 overflow-y-auto rounded-md px-0.5 -outline-offset-2 has-focus-visible:outline-2 has-focus-visible:outline-accent-ink"
    >
      <table
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose rows can be selected is a grid
        role="grid"
        aria-label="Cases"
        aria-rowcount={count + 1}
        aria-activedescendant={inSight.some(({ index }) => index === selected) ? `${rowId}-${selected}` : undefined}
        tabIndex={0}
        onKeyDown={move}
        className="block outline-none"
      >
        <thead className="sticky top-0 z-10 block bg-page">
          <tr
            aria-rowindex={1}
            style={{ height: ROW_HEIGHT }}
            className={`${ROW} border-b text-muted text-sm *:font-medium`}
          >
            <th className={CASE_CELL}>Case</th>
            <th className={EXPECTED_CELL}>Expected</th>
            {versions.map(({ label }, version) => (
              <th
                // biome-ignore lint/suspicious/noArrayIndexKey: a version is known by its place
                key={version}
                title={label}
                style={{ width: verdictWidth(repeats) }}
                className={`${VERDICT_CELL} line-clamp-2 leading-4 wrap-anywhere`}
              >
                {label}
              </th>
            ))}
            {versions.length > 1 && (
              <th className={CHANGE_CELL}>
                <span className="sr-only">Change</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody className="relative block" style={{ height: list.getTotalSize() }}>
          {inSight.map(({ index, start }) => {
            const row = rowAt(index);
            return (
              <tr
                key={index}
                id={`${rowId}-${index}`}
                aria-rowindex={index + 2}
                aria-selected={index === selected}
                aria-busy={!row}
                onClick={() => row && onSelect(row, index, "open")}
                style={{ top: start, height: ROW_HEIGHT }}
                className={`${ROW} absolute cursor-pointer border-b hover:bg-subtle aria-selected:bg-accent-soft`}
              >
                {row ? <Cells row={row} /> : <td className="h-2.5 w-1/3 rounded-full bg-hover" />}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
