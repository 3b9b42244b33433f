"use client";

import { defaultRangeExtractor, type Range, useVirtualizer } from "@tanstack/react-virtual";
import { type CSSProperties, type KeyboardEvent, type ReactNode, useCallback, useEffect, useRef } from "react";
import { flushSync } from "react-dom";
import type { InputField } from "../../inputs/input-fields";
import type { CaseEditor } from "./case-editor";
import { CaseRow, ROW_HEIGHT } from "./case-row";
import type { Row } from "./case-rows";

const MOVES: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, Enter: 1, PageUp: -15, PageDown: 15 };
const TASK_COLUMN = 1;

/** The row must be the selected one, which is always rendered. */
export function focusCell(index: number, column = TASK_COLUMN): void {
  const control = document.querySelector(`[data-row="${index}"]`)?.children[column]?.querySelector("textarea, button");
  if (control instanceof HTMLElement) control.focus();
  if (control instanceof HTMLTextAreaElement) control.select();
}

/** In a text of several lines, the arrows first move the cursor to its end. */
function staysInCell(cell: HTMLTextAreaElement, key: string): boolean {
  const { selectionStart, selectionEnd, value, offsetHeight } = cell;
  if (offsetHeight <= ROW_HEIGHT) return false;
  return (key === "ArrowUp" && selectionStart > 0) || (key === "ArrowDown" && selectionEnd < value.length);
}

function rowsMoved({
  key,
  target,
  shiftKey,
  altKey,
  ctrlKey,
  metaKey,
  nativeEvent,
}: KeyboardEvent): number | undefined {
  const by = MOVES[key];
  if (!by || shiftKey || altKey || nativeEvent.isComposing) return undefined;
  if (ctrlKey || metaKey) return key.startsWith("Arrow") ? by * Number.POSITIVE_INFINITY : undefined;
  const isOwnKey = target instanceof HTMLTextAreaElement ? staysInCell(target, key) : key === "Enter";
  return isOwnKey ? undefined : by;
}

interface CaseTableProps {
  editor: CaseEditor;
  rows: Row[];
  fields: InputField[];
  selected: number;
  onSelect(key: string): void;
  onAdd(): void;
  onDelete(): void;
}

export function CaseTable({ editor, rows, fields, selected, onSelect, onAdd, onDelete }: CaseTableProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    // The row that has the cursor stays while it is out of sight.
    rangeExtractor: useCallback(
      (range: Range) => [...new Set([...defaultRangeExtractor(range), selected])].sort((one, other) => one - other),
      [selected],
    ),
  });
  const selectedKey = rows[selected]?.key;
  const shown = list.getVirtualItems();
  const isMeasured = shown.length > 0;
  // biome-ignore lint/correctness/useExhaustiveDependencies: another selection is the reason to scroll
  useEffect(() => {
    scroller.current?.querySelector("[tabindex='0']")?.closest("tr")?.scrollIntoView({ block: "nearest" });
  }, [selectedKey, isMeasured]);

  function move(by: number, column: number | undefined): void {
    const index = Math.min(Math.max(selected + by, 0), rows.length - 1);
    flushSync(() => onSelect(rows[index]?.key ?? ""));
    focusCell(index, column);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, target } = event;
    if (!(target instanceof HTMLElement)) return;
    if (key === "Delete" && target instanceof HTMLButtonElement) onDelete();
    const by = rowsMoved(event);
    if (!by) return;
    event.preventDefault();
    if (key === "Enter" && selected === rows.length - 1) onAdd();
    else move(by, target.closest("td")?.cellIndex);
  }

  const columns = `3rem minmax(13rem,3fr) ${"minmax(7rem,1fr) ".repeat(fields.length)}minmax(9rem,1.5fr) minmax(10rem,2fr)`;
  const style = { "--columns": columns, minWidth: `${35 + 7 * fields.length}rem` } as CSSProperties;
  return (
    <div ref={scroller} className="min-h-0 grow scroll-pt-9 overflow-auto px-2.5 md:px-5">
      <table aria-label="Cases" aria-rowcount={rows.length + 1} style={style} className="grid" onKeyDown={onKeyDown}>
        <thead className="sticky top-0 z-20 grid bg-page">
          <tr
            aria-rowindex={1}
            className="grid h-9 grid-cols-(--columns) items-center border-b text-left text-muted text-sm *:truncate *:px-2.5 *:font-medium"
          >
            <th>No.</th>
            <th>Task</th>
            {fields.map(({ name, title }) => (
              <th key={name}>{title}</th>
            ))}
            <th>Expected</th>
            <th>Other checks and details</th>
          </tr>
        </thead>
        <tbody className="relative grid" style={{ height: list.getTotalSize() }}>
          {shown.map(({ index }) => {
            const row = rows[index];
            return (
              row && (
                <CaseRow key={row.key} {...{ editor, row, index, fields, onSelect }} isSelected={index === selected} />
              )
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
