import { caseVerdict, countsOf, type Difference } from "@/lib/config/evals/rates";
import type { Interval } from "@/lib/config/evals/statistics";
import type { Task } from "@/lib/protocol/messages";
import type { Report } from "./report";

/** What `teamwright eval --json` prints. */
export interface JsonReport {
  cases: number;
  passed: number;
  /** Tries, where the other counts are of cases. */
  errors: number;
  passRate: number;
  interval: Interval;
  results: { task: Task; passed: boolean }[];
  against?: Difference & { passed: number };
}

export function jsonReport(report: Report): JsonReport {
  const { version, against, comparison } = countsOf(report);
  const { cases, passed, errorTries, passRate, interval } = version;
  const results = report.cases.flatMap(({ task }, at) => {
    const verdict = caseVerdict(report.version.tries[at] ?? [], report.repeats);
    return verdict ? [{ task, passed: verdict === "pass" }] : [];
  });
  return {
    cases,
    passed,
    errors: errorTries,
    passRate,
    interval,
    results,
    ...(against && comparison && { against: { passed: against.passed, ...comparison.countingErrors } }),
  };
}
