"use client";

import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useEffectEvent, useMemo, useRef } from "react";
import { RequestCard } from "../../conversation/cards/request-card";
import { activeRun, shownRuns } from "../../conversation/run-state";
import { useConversation, useConversationStore } from "../../conversation/store";
import { Button } from "../../ui/button";
import { Divider, Ending } from "./ending";
import { ItemRequest } from "./for-each";
import { Queued } from "./queued";
import { type Row, rowsOf, turnKey } from "./rows";
import { TurnView } from "./turn";
import { transcriptOf } from "./turns";
import { useFollowing } from "./use-following";

const ESTIMATED_HEIGHT = 96;
/** Up to so many rows are all in the page, where the browser's own search and a screen reader find them. */
const FEW_ROWS = 40;
const OVERSCAN = 3;

const REPLACED = {
  reset: "Reset · the team remembers nothing above this line",
  upload: "A saved state was loaded · the team goes on from it",
};

function RowView({ row, isLast }: { row: Row; isLast: boolean }): ReactNode {
  switch (row.kind) {
    case "turn": {
      const { key: _, ...props } = row;
      return <TurnView {...props} />;
    }
    case "request":
      return (
        <div className="pt-2.5 pl-8.5">
          {row.item ? <ItemRequest request={row.request} run={row.item} /> : <RequestCard request={row.request} />}
        </div>
      );
    case "queued":
      return <Queued run={row.run} />;
    case "ending":
      return <Ending run={row.run} finish={row.finish} isLast={isLast} />;
    case "replacement":
      return <Divider text={REPLACED[row.cause]} />;
  }
}

export function MessageList(): ReactNode {
  const store = useConversationStore();
  const runs = useConversation((state) => state.runs);
  const replacements = useConversation((state) => state.replacements);
  const selected = useConversation((state) => state.selected);
  const rows = useMemo(() => rowsOf(runs, replacements), [runs, replacements]);
  const scroller = useRef<HTMLDivElement>(null);
  const { isFollowing, follow, letGo } = useFollowing(scroller);
  const firstKey = useRef(rows[0]?.key);
  useEffect(() => {
    firstKey.current = rows[0]?.key;
  });
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => rows[index]?.key ?? index, [rows]),
    estimateSize: () => ESTIMATED_HEIGHT,
    initialOffset: rows.length * ESTIMATED_HEIGHT,
    overscan: rows.length <= FEW_ROWS ? FEW_ROWS : OVERSCAN,
    // Earlier runs arrive above those that are shown, which must stay where they are.
    anchorTo: rows[0]?.key === firstKey.current ? "start" : "end",
    paddingStart: 4,
    paddingEnd: 20,
  });
  // While the list is held at its end, the virtualizer must not also move it to make up for rows that it has measured.
  list.shouldAdjustScrollPositionOnItemSizeChange = isFollowing ? () => false : undefined;

  const reveal = useEffectEvent((link: string): void => {
    const run = shownRuns(runs).findLast((candidate) => transcriptOf(candidate).places.has(link));
    const place = run && transcriptOf(run).places.get(link);
    if (!place) return;
    for (const fold of place.folds) store.getState().setOpen(fold, true);
    const index = rows.findIndex(({ key }) => key === turnKey(run.id, place.index));
    const findItem = (): Element | null | undefined => scroller.current?.querySelector("[data-selected]");
    const show = (): void => findItem()?.scrollIntoView({ block: "nearest" });
    const [item, frame] = [findItem()?.getBoundingClientRect(), scroller.current?.getBoundingClientRect()];
    if (item && frame && item.bottom > frame.top + 20 && item.top < frame.bottom - 20) return;
    letGo();
    list.scrollToIndex(index, { align: "center", onSettled: (hasArrived) => hasArrived && show() });
  });
  useEffect(() => {
    if (selected) reveal(selected);
  }, [selected]);

  useEffect(
    () =>
      store.subscribe((next, previous) => {
        if (next.isSending && !previous.isSending) follow();
        // A card that the reader opens stays where it is.
        if (next.opened !== previous.opened && !activeRun(next.runs)) letGo();
      }),
    [store, follow, letGo],
  );

  // The browser's own smooth scrolling stops short, because rows get their true heights on the way.
  function jump(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || !["Home", "End"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "End") follow();
    else {
      letGo();
      list.scrollToIndex(0);
    }
  }

  const shown = list.getVirtualItems();
  return (
    <div className="relative flex min-h-0 grow flex-col">
      <div
        ref={scroller}
        role="log"
        aria-label="Messages"
        aria-live={isFollowing ? "polite" : "off"}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it
        tabIndex={0}
        onKeyDown={jump}
        className="grow overflow-y-auto overflow-x-hidden -outline-offset-2 contain-strict [overflow-anchor:none]"
      >
        <div className="mx-auto max-w-3xl @xl:px-11 px-4" style={{ height: list.getTotalSize() }}>
          <div style={{ transform: `translateY(${shown[0]?.start ?? 0}px)` }}>
            {shown.map(({ index, key }) => (
              <div key={key} ref={list.measureElement} data-index={index}>
                <RowView row={rows[index] as Row} isLast={index === rows.length - 1} />
              </div>
            ))}
          </div>
        </div>
      </div>
      {!isFollowing && !list.isAtEnd(40) && (
        <Button onClick={follow} className="absolute bottom-2 left-1/2 -translate-x-1/2 rounded-full! shadow-float!">
          <ArrowDown /> Latest
        </Button>
      )}
    </div>
  );
}
