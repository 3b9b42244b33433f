import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { Evaluation } from "@/lib/config/evals/evaluation";
import { capitalized, formatInterval, formatRate } from "@/lib/config/evals/summary";
import { formatCost, formatCount, formatDuration } from "../../ui/format";
import { Tip } from "../../ui/tip";

interface VersionCardProps {
  version: Evaluation["versions"][number];
  repeats: number;
  isBaseline: boolean;
}

const percent = (share: number): string => `${share * 100}%`;

function ScriptedLabel(): ReactNode {
  return (
    <Tip text="Its replies were written beforehand, so this says nothing about how a real model would do.">
      <button type="button" className="rounded-md border border-warning/30 bg-warning-soft px-1.5 text-sm text-warning">
        Scripted
      </button>
    </Tip>
  );
}

export function VersionCard({ version, repeats, isBaseline }: VersionCardProps): ReactNode {
  const { label, cases, passed, errors, passRate, interval, costPerTry, secondsPerTry, isScripted } = version;
  const [low, high] = interval;
  const unit = repeats > 1 ? "try" : "case";
  const facts = [
    `Likely ${formatInterval(interval)}`,
    !isScripted && (costPerTry === null ? "cost unknown" : `${formatCost(costPerTry)} a ${unit}`),
    secondsPerTry !== null && formatDuration(secondsPerTry * 1000),
  ];
  return (
    <section aria-label={capitalized(label)} className="min-w-0 rounded-xl border bg-raised px-4 py-3.5">
      <div className="flex h-5 items-center justify-between gap-2">
        <h3 title={capitalized(label)} className="truncate text-muted">
          {capitalized(label)}
        </h3>
        {isScripted && <ScriptedLabel />}
      </div>
      <p className="mt-0.5 flex flex-wrap items-baseline gap-x-2">
        <span className={clsx("font-semibold text-2xl leading-8 tracking-tight", !cases && "text-muted")}>
          {passed.toLocaleString("en")} of {cases.toLocaleString("en")}
        </span>
        {cases > 0 && <span className="text-muted">{formatRate(passRate)}</span>}
        {errors > 0 && <span className="ml-auto text-sm text-warning">{formatCount(errors, "error")}</span>}
      </p>
      <div aria-hidden className="relative my-2.5 h-1.5 rounded-full bg-hover">
        {cases > 0 && (
          <>
            <span
              style={{ left: percent(low), width: percent(high - low) }}
              className={clsx("absolute inset-y-0 rounded-full", isBaseline ? "bg-muted/35" : "bg-accent-ink/35")}
            />
            <span
              style={{ left: percent(passRate) }}
              className={clsx(
                "absolute -inset-y-0.5 -ml-px w-0.75 rounded-full",
                isBaseline ? "bg-muted" : "bg-accent-ink",
              )}
            />
          </>
        )}
      </div>
      <p className="text-muted text-sm">{cases ? facts.filter(Boolean).join(" · ") : "No case has finished"}</p>
    </section>
  );
}
