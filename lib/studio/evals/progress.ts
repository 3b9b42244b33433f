// How many tries an evaluation has, and how far it has come.
import type { Outline, StoredEvaluation } from "@/db/evals/evaluations";
import { TeamwrightError } from "@/lib/base/errors";
import type { EvaluationProgress } from "@/lib/config/evals/evaluation";
import { type TryCounts, type TryPlace, tryNumber } from "@/lib/config/evals/verdict-letters";

export const countsOf = ({ versions, request }: Outline): TryCounts => ({
  versions: versions.length,
  repeats: request.repeats,
});

export const totalTriesOf = ({ caseCount, versions, request }: Outline): number =>
  caseCount * versions.length * request.repeats;

export function progressOf(evaluation: StoredEvaluation): EvaluationProgress {
  const { id, status, stopReason, finishedTries, tokens, cost, unpricedCalls, outline } = evaluation;
  const shown = status === "deleting" ? "stopping" : status;
  return {
    id,
    status: shown,
    stopReason,
    finishedTries,
    totalTries: totalTriesOf(outline),
    tokens,
    cost,
    unpricedCalls,
  };
}

/** It throws if the evaluation has no such try. */
export function numberOf({ outline }: StoredEvaluation, place: TryPlace): number {
  const counts = countsOf(outline);
  if (place.case < outline.caseCount && place.version < counts.versions && place.repeat < counts.repeats)
    return tryNumber(place, counts);
  throw new TeamwrightError("not_found", "The evaluation has no such try; count cases, versions and repeats from 0.");
}
