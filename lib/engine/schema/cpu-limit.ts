// A regular expression cannot count its steps, and only V8 can stop one that is under way.

import { createContext, Script } from "node:vm";
import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { spendSteps } from "@/lib/base/step-limit";

const SETTING = "TEAMWRIGHT_MAX_PATTERN_MS";
const STEPS_PER_MILLISECOND = 8000;
const callWork = new Script("work()");
let context: { work?: (() => unknown) | undefined } | undefined;

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** So that many slow matches in a row meet the limit on steps. */
function spendTime(milliseconds: number): void {
  if (milliseconds > 0) spendSteps(Math.min(milliseconds, 100) * STEPS_PER_MILLISECOND);
}

/**
 * `work` is stopped wherever it is, and its `finally` blocks do not run. V8 goes by the clock, so work that was stopped
 * only because the machine is busy is started again. A call inside another shares the time of the outer one.
 * `extraMs` is for what `work` does beside matching.
 */
export function withCpuLimit<Result>(subject: string, work: () => Result, extraMs = 0): Result {
  context ??= createContext({});
  if (context.work) return work();
  const [limit, start] = [limitSetting(SETTING), cpuMilliseconds()];
  for (let timeout = limit + extraMs; ; timeout *= 2) {
    context.work = work;
    try {
      const began = performance.now();
      const result = callWork.runInContext(context, { timeout });
      spendTime(Math.min(performance.now() - began, cpuMilliseconds() - start) - extraMs);
      return result;
    } catch (error) {
      // The error belongs to the other context, so it is no instance of this one's `Error`.
      if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    } finally {
      context.work = undefined;
    }
    if (cpuMilliseconds() - start < (limit + extraMs) * 0.7) continue;
    spendTime(limit);
    const message = `${subject} takes more than ${limit} ms; shorten the text, simplify the pattern, or raise ${SETTING}.`;
    throw new TeamwrightError("too_large", message);
  }
}
