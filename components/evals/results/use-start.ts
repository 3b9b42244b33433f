import type { EvaluationRequest } from "@/lib/config/evals/evaluation";
import { call } from "../../api/call";
import { refetch } from "../../api/queries";
import { useLaunch } from "../../runs/fork/use-launch";
import { useEvaluatedTeam } from "../frame-context";
import { resultHref } from "../links";

export const ON_THE_DRAFT: EvaluationRequest = { versions: [{}], repeats: 1, liveTools: [] };

/** Whether the dialog has nothing to say first: no cost, no live tool, and nothing to settle. */
export async function canStartAtOnce(setId: string, request: EvaluationRequest): Promise<boolean> {
  const { value } = await call("getEstimate", { id: setId, ...request });
  if (value?.cost !== 0) return false;
  const { problems, missingInputs, needsJudge, tools } = value;
  return !problems.length && !missingInputs.length && !needsJudge && !tools.some(({ isLive }) => isLive);
}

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
