import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import type { Failure } from "@/lib/base/errors";
import type { Evaluation, EvaluationProgress } from "@/lib/config/evals/evaluation";
import { operationQuery, refetch } from "../../api/queries";

const POLL_MS = 1000;
/** Each reading counts all the cases, so a large evaluation is read less often. */
const CASES_A_SECOND = 2000;

export const isUnderWay = ({ status }: EvaluationProgress): boolean => status === "running" || status === "stopping";

/** It changes whenever a verdict may have. */
export function stampOf({ status, finishedTries, overruledTries, counts }: Evaluation): string {
  return JSON.stringify([status, finishedTries, overruledTries, counts]);
}

/** It is read again while it runs or the studio is down, and when another tab changes something. */
export function useEvaluation(initial: Evaluation): { evaluation: Evaluation; failure: Failure | null } {
  const { data = initial, error } = useQuery({
    ...operationQuery("getEvaluation", { id: initial.id }),
    initialData: initial,
    refetchOnWindowFocus: true,
    refetchInterval: ({ state: { data, error } }) =>
      error?.code !== "not_found" &&
      (error?.code === "unavailable" || isUnderWay(data ?? initial)) &&
      POLL_MS * Math.max(1, initial.caseCount / CASES_A_SECOND),
  });
  const hasEnded = !isUnderWay(data);
  useEffect(() => {
    if (hasEnded) void refetch("listEvaluations");
  }, [hasEnded]);
  return { evaluation: data, failure: error };
}
