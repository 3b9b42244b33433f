import type { EvaluationRequest } from "@/lib/config/evals/evaluation";
import { refetch } from "../../api/queries";
import { useLaunch } from "../../runs/fork/use-launch";
import { useEvaluatedTeam } from "../frame-context";
import { resultHref } from "../links";

export const ON_THE_DRAFT: EvaluationRequest = { versions: [{}], repeats: 1, liveTools: [] };

/** Starts an evaluation and goes to its result, asking first for whatever consent it lacks. */
export function useStart(setId: string, request = ON_THE_DRAFT): ReturnType<typeof useLaunch> {
  const team = useEvaluatedTeam();
  return useLaunch(async (callOnce, allow) => {
    const { value, error } = await callOnce("startEvaluation", { id: setId, ...request, allow });
    if (error) return { error };
    void refetch("listEvaluations");
    return { value: { href: resultHref(team.id, value.id) } };
  });
}
