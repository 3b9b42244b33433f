"use client";

import { clsx } from "clsx";
import { Activity } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { sameJson } from "@/lib/base/json";
import { useConversation } from "../../conversation/store";
import { EmptyState } from "../../ui/empty-state";
import { isForEachUnderWay } from "./for-each-steps";
import { RunChart } from "./run-chart";
import { StepDetails } from "./step-details";
import { matcherFor, NO_FILTER, type StepFilter } from "./step-filter";
import { rowsOf, StepList } from "./step-list";
import { useSelectedStep, useTraces } from "./use-traces";

function NoSteps(): ReactNode {
  const isLoading = useConversation((state) => state.isLoading);
  if (isLoading) return <p className="m-auto text-muted">Loading…</p>;
  return (
    <EmptyState
      icon={<Activity />}
      title="Nothing has run yet"
      text="Each model call and tool call appears here, with what was sent and received."
    />
  );
}

interface TimelineProps {
  className: string;
  filter?: StepFilter | undefined;
  /** Leaves out the chart, for a small place. */
  compact?: boolean;
}

/** Every step of the session. The chart shows the run of the selected step, or else the latest. */
export function Timeline({ className, filter = NO_FILTER, compact }: TimelineProps): ReactNode {
  const traces = useTraces();
  const [selected, select] = useSelectedStep(traces);
  const matches = useMemo(() => matcherFor(filter), [filter]);
  const narrowing = sameJson(filter, NO_FILTER) ? undefined : matches;
  const rows = useMemo(() => rowsOf(traces, narrowing, selected), [traces, narrowing, selected]);
  const charted = traces.find(({ runId }) => runId === selected?.runId) ?? traces.at(-1);

  return (
    <section aria-label="Timeline" className={clsx("flex min-h-0 flex-col", className)}>
      {compact && <h2 className="flex h-8 shrink-0 items-center px-4 font-semibold">Timeline</h2>}
      {!compact && !charted && <NoSteps />}
      {!compact && charted && (
        <RunChart steps={charted.steps} selected={selected} matches={matches} onSelect={select} />
      )}
      {charted?.steps.filter(isForEachUnderWay).map(({ id, agent, summary }) => (
        <p key={id} className="shrink-0 truncate border-b px-4 py-1.5 text-muted text-sm tabular-nums">
          <span className="font-medium text-ink">{agent}</span> · {summary}
        </p>
      ))}
      {charted && !rows.length && (
        <p role="status" className="px-4 py-6 text-center text-muted">
          No step matches.
        </p>
      )}
      {rows.length > 0 && (
        <StepList
          rows={rows}
          selected={selected}
          onSelect={select}
          className={selected && (compact ? "max-h-18 shrink-0" : "max-h-[34%] shrink-0")}
        />
      )}
      {selected && <StepDetails step={selected} />}
    </section>
  );
}
