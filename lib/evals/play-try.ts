// Plays one try of a case: its task, its further turns, its simulated user, and then its checks.
import { messageOf } from "@/lib/base/errors";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { TryResult } from "@/lib/config/evals/try-result";
import type { Message, Task } from "@/lib/protocol/messages";
import type { GradeOptions } from "./checks/outcome";
import { countLines } from "./conversation";
import { gradeRuns, isRefusal, uncheckedTry } from "./grade";
import { DEFAULT_USER_TURNS, MOST_USER_TURNS, simulateUser } from "./simulated-user";
import type { FinishedRun, TryHost } from "./try-host";

/** The user's message number `index` after the task, or undefined if they have no more to say. */
async function userMessage(
  { turns = [], simulatedUser, history }: TestCase,
  index: number,
  messages: Message[],
  host: TryHost,
  { judge }: GradeOptions,
): Promise<string | undefined> {
  if (index < turns.length || !simulatedUser) return turns[index];
  const { goal, maxTurns = DEFAULT_USER_TURNS } = simulatedUser;
  if (index - turns.length >= Math.min(maxTurns, MOST_USER_TURNS)) return undefined;
  return simulateUser({ goal, history }, messages, judge, (agent, task) => host.runAgent(`user${index}`, agent, task));
}

/** Adds each run to `runs` as it ends, so that they are known if a later step throws. */
async function converse(testCase: TestCase, host: TryHost, options: GradeOptions, runs: FinishedRun[]): Promise<void> {
  const heard = (): Message[] => runs.flatMap(({ messages }) => messages);
  let task: Task | undefined = testCase.task;
  runs.push(...((await host.earlierRuns?.()) ?? []));
  let next = runs.length + countLines(heard(), "reply");
  while (task !== undefined) {
    // After a restart a host does not ask again what has been answered, so the replies in a run are counted too.
    const first = next;
    const catchUp = (said: Message[]): number => Math.max(next, first + countLines(said, "reply"));
    const thrown: unknown[] = [];
    const run: FinishedRun = await host.runTeam(`run${runs.length}`, task, (said) => {
      const index = catchUp(said);
      next = index + 1;
      return userMessage(testCase, index, [...heard(), ...said], host, options).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        thrown.push(error);
        return undefined;
      });
    });
    runs.push(run);
    if (thrown.length) throw thrown[0];
    if (run.failure || run.shortfall || run.isLeftAtQuestion) return;
    next = catchUp(run.messages);
    task = await userMessage(testCase, next++, heard(), host, options);
  }
}

/**
 * A run that the host refuses to start, for lack of consent or of an input, makes the try an error. Whatever else the
 * host throws is passed on, as are the codes `unavailable`, `queue_full` and `run_stopped`: the try then has no result.
 */
export async function playTry(testCase: TestCase, host: TryHost, options: GradeOptions = {}): Promise<TryResult> {
  const runs: FinishedRun[] = [];
  try {
    await converse(testCase, host, options, runs);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return uncheckedTry("error", messageOf(error), runs);
  }
  return gradeRuns(testCase, runs, host, options);
}
