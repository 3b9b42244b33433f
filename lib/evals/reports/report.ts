import type { EvaluationTries } from "@/lib/config/evals/rates";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { TryResult } from "@/lib/config/evals/try-result";

/** All that a report says. Each version's `tries` are in the order of `cases`. */
export interface Report extends EvaluationTries<TryResult> {
  teamName: string;
  testSetName: string;
  /** In ISO 8601. */
  startedAt: string;
  cases: Pick<TestCase, "task" | "checks">[];
  /** The answers came from the scripted model. */
  isScripted?: boolean | undefined;
}
