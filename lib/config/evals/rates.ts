// From the tries of an evaluation to its rates, and to the comparison of two versions.
import { type Interval, signTest, wilsonInterval } from "./statistics";
import type { TryResult, Verdict } from "./try-result";

export type CountedTry = Pick<TryResult, "verdict" | "cost" | "seconds">;

export interface VersionTries<Try extends CountedTry = CountedTry> {
  /** As it stands inside a sentence, such as `the draft`, `version 4` or `team.json`. */
  name: string;
  /** For each case of the set, its finished tries. */
  tries: Try[][];
}

export interface EvaluationTries<Try extends CountedTry = CountedTry> {
  repeats: number;
  version: VersionTries<Try>;
  /** What `version` is better or worse than. */
  against?: VersionTries<Try> | undefined;
  /** Its missing tries will never come. */
  isStopped?: boolean | undefined;
}

export interface VersionSummary {
  /** Those whose tries have all finished: `passed + failed + errors`. */
  cases: number;
  passed: number;
  failed: number;
  /** Cases with an error and no failed try. */
  errors: number;
  errorTries: number;
  passRate: number;
  interval: Interval;
  /** The means of one try. `cost` is absent if no price is known. */
  cost?: number;
  seconds: number;
}

export interface Difference {
  better: number;
  worse: number;
  pValue: number;
}

/** Its own counts leave out the cases that are an error in either version. */
export interface Comparison extends Difference {
  /** The cases that were compared, and those that an error kept from it. */
  compared: number;
  leftOut: number;
  /** With an error taken as not passing, as the command prints it. */
  countingErrors: Difference;
}

export interface SummaryCounts {
  version: VersionSummary;
  against?: VersionSummary;
  comparison?: Comparison;
}

/** A case passes if all its tries pass, and one failed try fails it whatever else happened. Undefined until all have finished. */
export function caseVerdict(tries: Pick<TryResult, "verdict">[], repeats: number): Verdict | undefined {
  if (tries.length < repeats) return undefined;
  if (tries.some(({ verdict }) => verdict === "fail")) return "fail";
  return tries.some(({ verdict }) => verdict === "error") ? "error" : "pass";
}

/** An error, or a case that has not finished, is no change. */
export function changeOf(now: Verdict | undefined, before: Verdict | undefined): "better" | "worse" | undefined {
  if (now === "pass" && before === "fail") return "better";
  return now === "fail" && before === "pass" ? "worse" : undefined;
}

const count = <Item>(items: Item[], counts: (item: Item) => boolean): number => items.filter(counts).length;
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

function summarizeVersion({ tries }: VersionTries, repeats: number): VersionSummary {
  const verdicts = tries.flatMap((ofCase) => caseVerdict(ofCase, repeats) ?? []);
  const casesThat = (wanted: Verdict): number => count(verdicts, (verdict) => verdict === wanted);
  const [cases, passed, all] = [verdicts.length, casesThat("pass"), tries.flat()];
  const costs = all.flatMap(({ cost }) => cost ?? []);
  return {
    cases,
    passed,
    failed: casesThat("fail"),
    errors: casesThat("error"),
    errorTries: count(all, ({ verdict }) => verdict === "error"),
    passRate: passed / (cases || 1),
    interval: wilsonInterval(passed, cases),
    ...(costs.length > 0 && { cost: mean(costs) }),
    seconds: mean(all.map(({ seconds }) => seconds)),
  };
}

function differenceOf(pairs: Verdict[][]): Difference {
  const better = count(pairs, ([now, before]) => now === "pass" && before !== "pass");
  const worse = count(pairs, ([now, before]) => now !== "pass" && before === "pass");
  return { better, worse, pValue: signTest(better, worse) };
}

function compare(version: VersionTries, against: VersionTries, repeats: number): Comparison {
  const pairs = version.tries.flatMap((tries, at) => {
    const [now, before] = [caseVerdict(tries, repeats), caseVerdict(against.tries[at] ?? [], repeats)];
    return now && before ? [[now, before]] : [];
  });
  const judged = pairs.filter((pair) => !pair.includes("error"));
  return {
    ...differenceOf(judged),
    compared: judged.length,
    leftOut: pairs.length - judged.length,
    countingErrors: differenceOf(pairs),
  };
}

export function countsOf({ version, against, repeats }: EvaluationTries): SummaryCounts {
  return {
    version: summarizeVersion(version, repeats),
    ...(against && { against: summarizeVersion(against, repeats), comparison: compare(version, against, repeats) }),
  };
}
