"use client";

import { useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import { Split } from "lucide-react";
import { type ReactNode, type Ref, useEffect, useImperativeHandle, useRef } from "react";
import { ConversationContext } from "../../conversation/store";
import { ScrollRegion } from "../../ui/scroll-region";
import type { Alignment } from "./alignment";
import { EntryView } from "./entry-view";
import { LiveTail } from "./live-tail";
import type { Side } from "./use-side";

export interface PairListHandle {
  showParting(): void;
}

interface PairListProps extends Alignment {
  sides: Record<"left" | "right", Side>;
  ref: Ref<PairListHandle>;
}

/** In a narrow window the runs take turns in one column, and a letter says whose a step is. */
const LETTERED =
  "max-sm:pr-9 max-sm:before:absolute max-sm:before:top-2.5 max-sm:before:right-3 max-sm:before:rounded max-sm:before:border max-sm:before:border-line max-sm:before:bg-subtle max-sm:before:px-1.5 max-sm:before:font-semibold max-sm:before:text-xs max-sm:before:content-[attr(data-letter)]";

function Cell({ side, className, children }: { side: Side; className: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/useSemanticElements: it groups text, not the controls of a form
    <div
      role="group"
      aria-label={`Run ${side.letter}`}
      data-letter={side.letter}
      className={clsx("relative min-w-0 px-3 max-sm:empty:hidden sm:px-5 sm:first:border-r", className)}
    >
      <ConversationContext value={side.store}>{children}</ConversationContext>
    </div>
  );
}

function DivergenceMark(): ReactNode {
  return (
    <p className="flex h-8 items-center justify-center gap-1.5 border-warning/30 border-y bg-warning-soft font-medium text-sm text-warning">
      <Split /> The runs part here
    </p>
  );
}

/** One scroller holds both runs, so that they stay level. It opens at their first difference. */
export function PairList({ pairs, parting, sides, ref }: PairListProps): ReactNode {
  const scroller = useRef<HTMLElement>(null);
  const list = useVirtualizer({
    count: pairs.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => 72,
    overscan: 6,
    scrollPaddingStart: 120,
  });
  const showParting = (): void => list.scrollToIndex(parting ?? 0, { align: "start" });
  useImperativeHandle(ref, () => ({ showParting }));
  useEffect(() => {
    if (parting !== undefined) list.scrollToIndex(parting, { align: "start" });
  }, [list, parting]);

  function cell(name: "left" | "right", index: number): ReactNode {
    const pair = pairs[index];
    const entry = pair?.[name];
    const other = index === parting ? pair?.[name === "left" ? "right" : "left"]?.text : undefined;
    const continues = index !== parting && pairs[index - 1]?.[name]?.speaker === entry?.speaker;
    return (
      <Cell
        side={sides[name]}
        className={clsx("py-2", index === 0 && "pt-4", pair?.isSame ? name === "right" && "max-sm:hidden" : LETTERED)}
      >
        {entry && <EntryView entry={entry} other={other} continues={continues} />}
      </Cell>
    );
  }

  return (
    <ScrollRegion ref={scroller} label="Messages" className="flex min-h-56 grow basis-0 flex-col">
      <ol className="relative shrink-0" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => (
          <li
            key={index}
            ref={list.measureElement}
            data-index={index}
            className="absolute inset-x-0"
            style={{ top: start }}
          >
            {index === parting && <DivergenceMark />}
            <div className={clsx("grid grid-cols-1 sm:grid-cols-2", pairs[index]?.isSame && "bg-sunken")}>
              {cell("left", index)}
              {cell("right", index)}
            </div>
          </li>
        ))}
      </ol>
      <div className="grid grow grid-cols-1 max-sm:content-start sm:grid-cols-2">
        {Object.values(sides).map((side) => (
          <Cell key={side.letter} side={side} className={clsx("pb-4", LETTERED)}>
            <LiveTail />
          </Cell>
        ))}
      </div>
    </ScrollRegion>
  );
}
