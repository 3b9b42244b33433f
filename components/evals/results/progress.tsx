"use client";

import { Square } from "lucide-react";
import type { ReactNode } from "react";
import type { Evaluation, EvaluationProgress } from "@/lib/config/evals/evaluation";
import { call, reported } from "../../api/call";
import { refetch } from "../../api/queries";
import { useHasNoWorker } from "../../conversation/no-worker-notice";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { formatCost, formatCount } from "../../ui/format";

export const formatTries = (count: number): string => `${count.toLocaleString("en")} ${count === 1 ? "try" : "tries"}`;

/** With the judge and the simulated user. */
export function describeSpending({ cost, tokens, unpricedCalls }: EvaluationProgress): string {
  if (!cost) return tokens ? formatCount(tokens, "token") : "";
  return `${unpricedCalls ? "at least " : ""}${formatCost(cost)}`;
}

export function Progress({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const { id, status, finishedTries, totalTries, request } = evaluation;
  const hasNoWorker = useHasNoWorker(true);
  const spent = describeSpending(evaluation);
  const budget = request.budget?.max_cost_usd;
  const facts = [
    `${finishedTries.toLocaleString("en")} of ${formatTries(totalTries)}`,
    spent && `${spent} so far`,
    budget && `budget ${formatCost(budget)}`,
  ];

  async function stop(): Promise<void> {
    await reported(call("stopEvaluation", { id }));
    await refetch("getEvaluation");
  }

  return (
    <>
      <div className="flex items-center gap-4 rounded-xl border bg-subtle px-4 py-2.5">
        <div className="min-w-0 grow">
          <p className="mb-1.5 tabular-nums">{facts.filter(Boolean).join(" · ")}</p>
          <div
            role="progressbar"
            aria-label="Tries"
            aria-valuenow={finishedTries}
            aria-valuemax={totalTries}
            className="h-1.5 overflow-hidden rounded-full bg-line-strong/60"
          >
            <div
              style={{ width: `${(100 * finishedTries) / totalTries}%` }}
              className="h-full bg-accent transition-[width]"
            />
          </div>
        </div>
        <Button disabled={status === "stopping"} onClick={stop}>
          <Square /> {status === "stopping" ? "Stopping…" : "Stop"}
        </Button>
      </div>
      {hasNoWorker && (
        <Callout tone="warning">
          No worker is running, so this evaluation waits. Start one with <code>teamwright worker</code> on the same
          database.
        </Callout>
      )}
    </>
  );
}
