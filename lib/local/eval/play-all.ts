import { messageOf } from "@/lib/base/errors";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { TryResult } from "@/lib/config/evals/try-result";
import { uncheckedTry } from "@/lib/evals/grade";
import { playLocalTry, type TryOptions } from "./local-try";
import type { ReadyTeam, TryRuntime } from "./try-runtime";

export interface Plan extends Omit<TryOptions, "signal"> {
  teams: ReadyTeam[];
  cases: TestCase[];
  repeats: number;
  concurrency: number;
  /** Once it is false, the tries under way are the last. */
  mayStart(): boolean;
}

/**
 * For each team and each case, its finished tries. They begin case by case, so an evaluation that is stopped has whole
 * cases to compare.
 */
export async function playAll(
  runtime: TryRuntime,
  plan: Plan,
  onTry: (result: TryResult) => void,
): Promise<TryResult[][][]> {
  const { teams, cases, repeats, concurrency } = plan;
  const versions = teams.map((team) => ({ team, tries: cases.map((): TryResult[] => []) }));

  function* inOrder() {
    for (const [at, testCase] of cases.entries())
      for (let repeat = 0; repeat < repeats; repeat++)
        for (const { team, tries } of versions) yield { team, testCase, tries, at };
  }

  const queue = inOrder();
  async function work(): Promise<void> {
    // Node leaves a removed listener linked to the next. On one signal for all, that chain would keep every finished try
    // in memory until a full collection.
    const signal = AbortSignal.any([runtime.options.signal]);
    const options = { ...plan, signal };
    for (const { team, testCase, tries, at } of queue) {
      if (signal.aborted || !plan.mayStart()) return;
      const result = await playLocalTry(runtime, team, testCase, options).catch((error: unknown) =>
        signal.aborted ? undefined : uncheckedTry("error", messageOf(error)),
      );
      if (!result) return;
      // A first `push` would reserve room for 17 tries, and most cases have one.
      if (tries[at]?.length) tries[at].push(result);
      else tries[at] = [result];
      onTry(result);
    }
  }
  await Promise.all(Array.from({ length: Math.min(concurrency, cases.length * repeats * teams.length) }, work));
  return versions.map(({ tries }) => tries);
}
