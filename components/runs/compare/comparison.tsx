"use client";

import { ArrowLeftRight, ChevronRight, Split } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useMemo, useRef } from "react";
import { omit } from "@/lib/base/json";
import { differences } from "@/lib/config/edit/difference";
import type { ComparedRun } from "../../api/answers";
import { TeamDifference } from "../../teams/history/team-difference";
import { Button } from "../../ui/button";
import { buttonStyle } from "../../ui/button-style";
import { formatCount } from "../../ui/format";
import { ScrollRegion } from "../../ui/scroll-region";
import { WayBack } from "../../ui/way-back";
import { align } from "./alignment";
import { compareHref } from "./compare-href";
import { PairList, type PairListHandle } from "./pair-list";
import { RunSummary } from "./run-summary";
import { useSide } from "./use-side";

/** More than this would push the runs themselves out of sight, so they start folded. */
const FEW_DIFFERENCES = 2;

interface ComparisonProps {
  first: ComparedRun;
  second: ComparedRun;
}

function Teams({ first, second }: ComparisonProps): ReactNode {
  // The names are in the summaries above, and a fork's team always has a new one.
  const [before, after] = useMemo(() => [omit(first.team, "label"), omit(second.team, "label")], [first, second]);
  const count = useMemo(() => differences(before, after).length, [before, after]);
  if (!count) return <p className="shrink-0 border-b px-5 py-2 text-muted">Both runs have the same team.</p>;
  return (
    <details open={count <= FEW_DIFFERENCES} className="group shrink-0 border-b">
      <summary className="flex list-none items-center gap-1.5 px-5 py-2 font-medium -outline-offset-2">
        <ChevronRight className="text-muted transition group-open:rotate-90" />
        {formatCount(count, "difference")} between the teams <span className="font-normal text-muted">from A to B</span>
      </summary>
      <ScrollRegion label="Differences between the teams" className="max-h-[26vh] px-5 pb-3">
        <TeamDifference before={before} after={after} />
      </ScrollRegion>
    </details>
  );
}

export function Comparison({ first, second }: ComparisonProps): ReactNode {
  const [left, right] = [useSide(first, "A"), useSide(second, "B")];
  const alignment = useMemo(() => align(left.entries, right.entries), [left.entries, right.entries]);
  const idle = [left, right].find(({ ranNothing }) => ranNothing);
  const list = useRef<PairListHandle>(null);
  return (
    <div className="flex min-w-0 grow flex-col overflow-y-auto">
      <header className="flex min-h-12 shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b py-2 pr-4 pl-5 max-sm:px-3">
        <WayBack />
        <h1 className="mr-auto font-semibold">Compare</h1>
        {alignment.parting === undefined ? (
          !idle && (
            <p role="status" className="text-muted sm:px-2">
              {left.isLive || right.isLive ? "No difference so far" : "Both runs said and did the same"}
            </p>
          )
        ) : (
          <Button variant="ghost" onClick={() => list.current?.showParting()}>
            <Split /> Go to the first difference
          </Button>
        )}
        <Link href={compareHref(second.id, first.id)} prefetch={false} replace className={buttonStyle("ghost")}>
          <ArrowLeftRight /> Swap
        </Link>
        <Link href={compareHref(second.id)} prefetch={false} className={buttonStyle()}>
          Compare B with another…
        </Link>
      </header>
      <div className="grid shrink-0 grid-cols-2 border-b">
        <RunSummary side={left} />
        <RunSummary side={right} baseline={left} />
      </div>
      {idle && (
        <p role="status" className="shrink-0 border-b bg-warning-soft px-5 py-2 text-warning max-sm:px-3">
          Run {idle.letter} is a fork that ran nothing of its own, so it does not show what a change would do. Fork from
          an earlier message, or take the last turn again.
        </p>
      )}
      <Teams first={first} second={second} />
      <PairList ref={list} {...alignment} sides={{ left, right }} />
    </div>
  );
}
