// A regular expression cannot count its steps, and only V8 can stop one that is under way.
import { createContext, Script } from "node:vm";
import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";

const SETTING = "TEAMWRIGHT_MAX_PATTERN_MS";
const callWork = new Script("work()");
let context: { work?: (() => unknown) | undefined } | undefined;

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * `work` is stopped wherever it is, and its `finally` blocks do not run. V8 goes by the clock, so work that was stopped
 * only because the machine is busy is started again. A call inside another shares the time of the outer one.
 */
export function withCpuLimit<Result>(subject: string, work: () => Result): Result {
  context ??= createContext({});
  if (context.work) return work();
  const [limit, start] = [limitSetting(SETTING, 100), cpuMilliseconds()];
  for (let timeout = limit; ; timeout *= 2) {
    context.work = work;
    try {
      return callWork.runInContext(context, { timeout });
    } catch (error) {
      // The error belongs to the other context, so it is no instance of this one's `Error`.
      if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    } finally {
      context.work = undefined;
    }
    if (cpuMilliseconds() - start < limit * 0.7) continue;
    const message = `${subject} takes more than ${limit} ms; shorten the text, simplify the pattern, or raise ${SETTING}.`;
    throw new TeamwrightError("too_large", message);
  }
}
