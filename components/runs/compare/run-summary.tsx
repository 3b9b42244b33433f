"use client";

import { clsx } from "clsx";
import { Square } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { teamName } from "@/lib/config/component";
import { inputLabel } from "../../inputs/input-control";
import { Button } from "../../ui/button";
import { formatCost, formatCount, formatDuration } from "../../ui/format";
import { PriceLink } from "../timeline/price-link";
import { describeCost, tokensOf } from "../timeline/spend";
import type { Side } from "./use-side";

const STATUS_WORDS = {
  queued: ["Queued", "text-muted"],
  running: ["Running", "text-accent-ink"],
  waiting: ["Waiting for you", "text-warning"],
  completed: ["Finished", "text-muted"],
  stopped: ["Stopped", "text-muted"],
  failed: ["Failed", "text-danger"],
};

const formatNumber = (count: number): string => count.toLocaleString("en");

function change(by: number, format: (amount: number) => string): string | undefined {
  return Math.abs(by) < 1e-9 ? undefined : `${by > 0 ? "+" : "−"}${format(Math.abs(by))}`;
}

function Figure({
  name,
  change,
  children,
}: {
  name: string;
  change?: string | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <div>
      <dt className="text-muted text-xs">{name}</dt>
      <dd className="whitespace-nowrap font-medium text-lg tabular-nums">
        {children} {change && <span className="font-normal text-muted text-sm">{change}</span>}
      </dd>
    </div>
  );
}

/** A run's whole figures, with what it reused, so that a fork and its original are measured alike. */
export function RunSummary({ side, baseline }: { side: Side; baseline?: Side }): ReactNode {
  const { letter, run, status, isLive, spend, reused, workedMs, store } = side;
  const [word, tone] = STATUS_WORDS[status];
  const [unpriced] = spend.unpriced.keys();
  const base = isLive || baseline?.isLive ? undefined : baseline;
  const isCostKnown = !unpriced && !base?.spend.unpriced.size;
  const inputs = Object.entries(run.session.inputs)
    .map(([name, value = null]) => `${name} ${inputLabel(value)}`)
    .join(" · ");
  return (
    <section
      aria-label={`Summary of run ${letter}`}
      className="min-w-0 px-5 py-3 first:border-r max-sm:px-3 max-sm:py-2"
    >
      <div className="flex min-h-7 items-center gap-x-2 max-sm:flex-wrap">
        <span className="grid size-5 shrink-0 place-items-center rounded border bg-subtle font-semibold text-xs">
          {letter}
        </span>
        <h2 className="flex min-w-0 font-semibold max-sm:w-[calc(100%-1.75rem)]">
          <Link href={`/sessions/${run.session.id}`} prefetch={false} className="truncate hover:underline">
            {run.session.title ?? "Untitled session"}
          </Link>
        </h2>
        <span role="status" className={clsx("shrink-0 text-sm sm:ml-auto", tone)}>
          {word}
        </span>
        {isLive && (
          <Button onClick={() => store.getState().stop()}>
            <Square /> Stop
          </Button>
        )}
      </div>
      <p className="truncate text-muted text-sm">
        {teamName(run.team)}, version {run.teamRevision}
        {reused.calls > 0 && ` · ${formatCount(tokensOf(reused), "token")} were reused at no cost`}
      </p>
      {inputs && (
        <p title={inputs} className="truncate text-muted text-sm">
          Inputs: {inputs}
        </p>
      )}
      <dl className="mt-2 flex flex-wrap gap-x-7 gap-y-1 max-sm:gap-x-4">
        <Figure name="Tokens" change={base && change(tokensOf(spend) - tokensOf(base.spend), formatNumber)}>
          {formatNumber(tokensOf(spend))}
        </Figure>
        <Figure name="Cost" change={base && isCostKnown ? change(spend.cost - base.spend.cost, formatCost) : undefined}>
          {unpriced ? <PriceLink model={unpriced}>{describeCost(spend)}</PriceLink> : describeCost(spend)}
        </Figure>
        <Figure name="Time" change={base && change(workedMs - base.workedMs, formatDuration)}>
          {formatDuration(workedMs)}
        </Figure>
        <Figure name="Model calls" change={base && change(spend.calls - base.spend.calls, formatNumber)}>
          {formatNumber(spend.calls)}
        </Figure>
      </dl>
    </section>
  );
}
