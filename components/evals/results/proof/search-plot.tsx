import { clsx } from "clsx";
import type { ReactNode } from "react";
import { stepName } from "@/lib/config/evals/fork-points";
import type { Proof } from "@/lib/config/evals/proof";
import { tallyOf } from "@/lib/config/evals/proof-summary";
import { ForkMarks } from "./fork-marks";
import type { ProofPlace } from "./subject";

/** A bar for the pass rate of the forks after each step. */
export function SearchPlot({ proof: { groups, found }, place }: { proof: Proof; place: ProofPlace }): ReactNode {
  const named = found && groups.find(({ after }) => after >= found.last);
  return (
    <ol aria-label="Pass rate by step" className="-mx-1.5">
      {groups.map((group) => {
        const { passed, judged } = tallyOf(group);
        const name = `After ${stepName(group.after)}`;
        return (
          <li key={group.after} className={clsx("rounded-md px-1.5 pt-1 pb-0.5", group === named && "bg-danger-soft")}>
            <p title={group.label} className="truncate text-sm">
              <span className="font-medium">{name}</span> <span className="text-muted">{group.label}</span>
            </p>
            <div className="grid grid-cols-[minmax(3rem,1fr)_auto_fit-content(7.5rem)] items-center gap-2">
              <div className="h-1.5 overflow-hidden rounded-full bg-line-strong/60">
                <div style={{ width: `${(100 * passed) / (judged || 1)}%` }} className="h-full bg-accent" />
              </div>
              <span className="min-w-9 text-right text-sm tabular-nums">{judged > 0 && `${passed} of ${judged}`}</span>
              <ForkMarks name={name} group={group} place={place} />
            </div>
          </li>
        );
      })}
    </ol>
  );
}
