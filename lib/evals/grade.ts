import { isTeamwrightError, messageOf } from "@/lib/base/errors";
import { giveWay } from "@/lib/base/time-slice";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { CheckResult, TryResult, Verdict } from "@/lib/config/evals/try-result";
import { makeCheck } from "./checks/make-check";
import type { GradeOptions, Outcome, RunAgent } from "./checks/outcome";
import { wholeWordsIn } from "./checks/whole-words";
import type { FinishedRun, TryHost } from "./try-host";

export type GradedCase = Pick<TestCase, "checks" | "inputs" | "history">;

const LONGEST_ANSWER = 500;
const LONGEST_ERROR = 2000;

const sum = (runs: FinishedRun[], of: (run: FinishedRun) => number): number =>
  runs.reduce((total, run) => total + of(run), 0);

/** A copy, because a slice would keep the whole of a long text in memory. */
const startOf = (text: string, length: number): string => Buffer.from(text.slice(0, length)).toString();

/** The result of a try on which no check is made. */
export function uncheckedTry(verdict: Verdict, error: string | undefined, runs: FinishedRun[] = []): TryResult {
  const stubbed = runs.flatMap(({ toolCalls }) =>
    toolCalls.flatMap(({ name, stubbed: source }) =>
      source ? [[`${source} ${name}`, { name, source }] as const] : [],
    ),
  );
  const refused = runs.flatMap(({ toolCalls }) => toolCalls.flatMap(({ name, isRefused }) => (isRefused ? name : [])));
  const isPriced = runs.some(({ spending }) => spending.calls > spending.unpriced_calls);
  const hasCalls = runs.some(({ spending }) => spending.calls);
  return {
    verdict,
    ...(error !== undefined && { error: startOf(error, LONGEST_ERROR) }),
    checks: [],
    answer: startOf(runs.at(-1)?.answer ?? "", LONGEST_ANSWER),
    stubbedTools: [...new Map(stubbed).values()],
    ...(refused.length > 0 && { refusedTools: [...new Set(refused)] }),
    tokens: sum(runs, ({ spending }) => spending.prompt_tokens + spending.completion_tokens),
    ...((isPriced || !hasCalls) && { cost: sum(runs, ({ spending }) => spending.cost ?? 0) }),
    seconds: sum(runs, ({ seconds }) => seconds),
  };
}

function outcomeOf(testCase: GradedCase, runs: FinishedRun[], last: FinishedRun): Outcome {
  let holds: Outcome["holds"] | undefined;
  return {
    testCase,
    ...last,
    messages: runs.flatMap(({ messages }) => messages),
    toolCalls: runs.flatMap(({ toolCalls }) => toolCalls),
    seconds: sum(runs, ({ seconds }) => seconds),
    cost: sum(runs, ({ spending }) => spending.cost ?? 0),
    unpricedCalls: sum(runs, ({ spending }) => spending.unpriced_calls),
    holds(part) {
      holds ??= wholeWordsIn(last.answer);
      return holds(part);
    },
  };
}

/** One check that could not be made makes the try an error, whatever the others say. */
export function verdictOf(checks: Pick<CheckResult, "verdict">[]): Verdict {
  return (["error", "fail"] as const).find((verdict) => checks.some((check) => check.verdict === verdict)) ?? "pass";
}

/**
 * Makes a case's checks on the runs of one try, oldest first. A case with no checks passes if the team gives an answer.
 * What the host throws is passed on, so a try that a shutdown interrupts gets no result.
 */
export async function gradeRuns(
  testCase: GradedCase,
  runs: FinishedRun[],
  host: Pick<TryHost, "runAgent">,
  options: GradeOptions = {},
): Promise<TryResult> {
  const last = runs.at(-1);
  const failure = runs.find((run) => run.failure)?.failure;
  if (failure || !last) return uncheckedTry("error", failure?.message ?? "Nothing was run.", runs);
  if (last.shortfall) return uncheckedTry("fail", last.shortfall, runs);
  if (last.isLeftAtQuestion && !last.answeredBy) {
    const error =
      "The team asked for a person before it had said anything; give the case further turns or a simulated user.";
    return uncheckedTry("error", error, runs);
  }
  if (!testCase.checks.length && !last.answer.trim()) return uncheckedTry("fail", "The team gave no answer.", runs);
  const outcome = outcomeOf(testCase, runs, last);
  const checks: CheckResult[] = [];
  for (const [index, check] of testCase.checks.entries()) {
    let isHostAsked = false;
    const run: RunAgent = (agent, task) => {
      isHostAsked = true;
      return host.runAgent(`check${index}`, agent, task);
    };
    const { verdict, reason } = await makeCheck(check, outcome, options, run).catch((error: unknown): CheckResult => {
      if (isHostAsked && !isRefusal(error)) throw error;
      return { verdict: "error", reason: messageOf(error) };
    });
    checks.push({ verdict, reason: startOf(reason, LONGEST_ERROR) });
    await giveWay();
  }
  // Thousands of results are kept. The copy drops the spare room that `push` leaves.
  return { ...uncheckedTry(verdictOf(checks), undefined, runs), checks: checks.slice() };
}

/** Whether a host would not start a run for a cause that lies in the case or the team, so that trying later cannot help. */
export function isRefusal(error: unknown): boolean {
  return isTeamwrightError(error) && !["unavailable", "queue_full", "run_stopped"].includes(error.code);
}
