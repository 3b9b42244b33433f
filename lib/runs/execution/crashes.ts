// A process that dies or freezes counts against every run that it held, until that run next finishes a step. To tell the
// cause from the runs that only shared its process, those with several crashes are executed one at a time.
import type { Entry } from "@/db/runs/entries";
import type { Failure } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { isMessage } from "@/lib/protocol/run-events";

const VARIABLE = "TEAMWRIGHT_MAX_RUN_CRASHES";
/** How many of its crashes a run has with no other suspect beside it, before it is failed. The limit must be higher. */
const CRASHES_ALONE = 2;

export function mostCrashes(): number {
  return limitSetting(VARIABLE);
}

export function isSuspect(crashes: number): boolean {
  return crashes >= mostCrashes() - CRASHES_ALONE && crashes < mostCrashes();
}

/** A call that was begun again is no progress. */
export function isProgress({ event }: Entry): boolean {
  if (event?.type === "ModelCallFinished") return !event.cut_off;
  return event !== null && (isMessage(event) || event.type === "ToolCallFinished" || event.type === "InputAnswered");
}

export function crashFailure(crashes: number): Failure {
  return {
    code: "run_failed",
    message: `The process that executed this run crashed or froze ${crashes} times in a row at the same step, so the run was not resumed again. Change what its last step uses and try again, or raise ${VARIABLE}.`,
  };
}
