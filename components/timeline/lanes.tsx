"use client";

import { clsx } from "clsx";
import { type ReactNode, useEffect, useState } from "react";
import { displayName } from "../playground/turn-view";
import { useCast } from "../teams/use-cast";
import { toneStyle } from "../ui/avatar";
import { formatDuration } from "../ui/format";
import type { Step } from "./steps";

/** The present time while `isTicking`. It is 0 at first, so that the server and the browser render the same. */
function useNow(isTicking: boolean): number {
  const [now, setNow] = useState(0);
  useEffect(() => {
    if (!isTicking) return;
    const timer = setInterval(() => setNow(Date.now()), 100);
    return () => clearInterval(timer);
  }, [isTicking]);
  return isTicking ? now : 0;
}

/** One run on a time axis, with a lane for each agent. The list below it says the same in words. */
export function Lanes({ steps, selected }: { steps: Step[]; selected: Step | undefined }): ReactNode {
  const cast = useCast();
  const spans = steps.filter(({ isSpan }) => isSpan);
  // An unanswered question would stretch the axis until the work before it vanished.
  const now = useNow(spans.some(({ end, agent }) => end === undefined && agent !== "user"));
  const origin = spans[0]?.start;
  if (origin === undefined) return null;
  const last = spans.reduce((latest, { start, end }) => Math.max(latest, end ?? start), now);
  const length = Math.max(1, last - origin);
  const percent = (milliseconds: number): string => `${(100 * milliseconds) / length}%`;

  return (
    <div
      aria-hidden
      className="grid max-h-48 shrink-0 grid-cols-[5rem_1fr] gap-x-2 overflow-y-auto border-b px-4 pb-3 text-muted text-xs"
    >
      <span />
      <div className="flex justify-between pb-1 tabular-nums">
        <span>0</span>
        <span>{formatDuration(length / 2)}</span>
        <span>{formatDuration(length)}</span>
      </div>
      {[...new Set(spans.map(({ agent = "" }) => agent))].map((agent) => (
        <div key={agent} className="contents" style={toneStyle(cast(agent).color)}>
          <span className="truncate text-sm leading-6">{displayName(agent)}</span>
          <div className="relative mr-1 border-l">
            {spans
              .filter((step) => step.agent === agent)
              .map((step) => (
                <span
                  key={step.id}
                  style={{ left: percent(step.start - origin), width: percent((step.end ?? last) - step.start) }}
                  className={clsx(
                    "absolute top-1.5 h-3 min-w-1 rounded-xs",
                    step.problem ? "bg-danger" : "bg-tone",
                    (step.kind !== "Model" || step.wasCutOff) && "opacity-50",
                    step === selected && "outline outline-ink outline-offset-1",
                  )}
                />
              ))}
          </div>
        </div>
      ))}
    </div>
  );
}
