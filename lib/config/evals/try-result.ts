import type { StubSource } from "./test-case";

/** An `error` could not be run or judged. It does not pass, and is counted apart. */
export type Verdict = "pass" | "fail" | "error";

export interface CheckResult {
  verdict: Verdict;
  /** What was seen, or the judge's reason. */
  reason: string;
}

/** One try of one case. It is small, because a table lists thousands. */
export interface TryResult {
  verdict: Verdict;
  /** Why no check was made: it could not be run, or, in a try that fails, the team came to no answer. */
  error?: string;
  /** In the order of the case's checks. Empty if there is an `error`. */
  checks: CheckResult[];
  /** The start of the last answer. */
  answer: string;
  stubbedTools: { name: string; source: StubSource }[];
  /** Those with a call that was not approved. Absent if there are none. */
  refusedTools?: string[];
  /** The team's own, without the judge and the simulated user. `cost` is absent if no price is known. */
  tokens: number;
  cost?: number;
  seconds: number;
}
