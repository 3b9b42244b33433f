// What an evaluation shows, in words that claim no more than its numbers do.

import { type Comparison, countsOf, type EvaluationTries, type SummaryCounts, type VersionSummary } from "./rates";
import type { Interval } from "./statistics";

interface SummaryWords {
  /** Such as “The draft does better than version 4”. */
  headline: string;
  /** What the headline rests on. */
  sentence: string;
}

export type Summary = SummaryCounts & SummaryWords;

export const SIGNIFICANT = 0.05;
/** With fewer cases that differ, no division of them is significant. */
const FEWEST_DIFFERENCES = 6;

const figure = (value: number): string => value.toLocaleString("en-US");
const casesOf = (count: number): string => `${figure(count)} ${count === 1 ? "case" : "cases"}`;

/** A file's name keeps its case. */
export const capitalized = (name: string): string =>
  name.replace(/^[a-z](?=[a-z]*( |$))/, (letter) => letter.toUpperCase());

/** Only all is 100, and only none is 0. */
function percentOf(rate: number): number {
  const rounded = Math.round(rate * 100);
  if (rounded === 100 && rate < 1) return Math.floor(rate * 1000) / 10;
  return rounded === 0 && rate > 0 ? Math.ceil(rate * 1000) / 10 : rounded;
}

export const formatRate = (rate: number): string => `${percentOf(rate)}%`;
export const formatInterval = ([low, high]: Interval): string => `${percentOf(low)} to ${formatRate(high)}`;

/** Rounding never carries it up to the threshold. */
export function formatPValue(pValue: number): string {
  if (pValue < 0.001) return "p < 0.001";
  if (pValue >= 0.045 && pValue < SIGNIFICANT) return `p = ${Math.floor(pValue * 1000) / 1000}`;
  return `p = ${Number(pValue.toFixed(pValue < 0.01 ? 3 : 2))}`;
}

function wordsForOne(name: string, { cases, passed, errors, interval }: VersionSummary): SummaryWords {
  if (!cases) return { headline: "No case has finished", sentence: "" };
  if (errors === cases)
    return { headline: "No case could be run or judged", sentence: `This says nothing about how good ${name} is.` };
  const apart = errors ? ` ${casesOf(errors)} could not be run or judged, and so did not pass.` : "";
  return {
    headline: `${capitalized(name)} passes ${figure(passed)} of ${casesOf(cases)}`,
    sentence: `On cases like these, its pass rate is likely ${formatInterval(interval)}.${apart}`,
  };
}

function wordsForTwo(name: string, other: string, comparison: Comparison, isPartial: boolean): SummaryWords {
  const { better, worse, pValue, compared, leftOut, countingErrors } = comparison;
  const apart = leftOut
    ? ` ${casesOf(leftOut)} could not be run or judged in one version or both, and ${leftOut === 1 ? "was" : "were"} not compared.`
    : "";
  if (!compared) return { headline: `${capitalized(name)} could not be compared with ${other}`, sentence: apart };
  if (!better && !worse)
    return {
      headline: `No difference was seen between ${name} and ${other}`,
      sentence: `No case got better or worse, of the ${figure(compared)} compared.${apart}`,
    };
  const counts = `${better ? casesOf(better) : "No case"} got better and ${worse ? figure(worse) : "none"} got worse`;
  const p = formatPValue(pValue);
  if (pValue >= SIGNIFICANT)
    return {
      headline: `No clear difference between ${name} and ${other}`,
      sentence: `${counts}, which ${better + worse < FEWEST_DIFFERENCES ? "is too few to tell from chance" : "could be chance"} (${p}).${apart}`,
    };
  // A version may cause its own errors, and whoever stops an evaluation may choose a lucky moment.
  const holdsWithErrors =
    countingErrors.pValue < SIGNIFICANT && countingErrors.better > countingErrors.worse === better > worse;
  const verb = isPartial || !holdsWithErrors ? "may do" : "does";
  return {
    headline: `${capitalized(name)} ${verb} ${better > worse ? "better" : "worse"} than ${other}`,
    sentence: `${counts}, which is unlikely to be chance (${p}).${apart}`,
  };
}

export function summarize(evaluation: EvaluationTries): Summary {
  const counts = countsOf(evaluation);
  const { version, against, repeats, isStopped } = evaluation;
  const { comparison } = counts;
  const total = version.tries.length;
  const finished = comparison ? comparison.compared + comparison.leftOut : counts.version.cases;
  const { headline, sentence } =
    against && comparison && finished
      ? wordsForTwo(version.name, against.name, comparison, finished < total)
      : wordsForOne(version.name, { ...counts.version, cases: finished });
  const share = `${figure(finished)} of ${casesOf(total)}`;
  const sentences = [
    sentence.trim(),
    finished < total && (isStopped ? `The evaluation was stopped after ${share}.` : `So far it has finished ${share}.`),
    finished > 0 && repeats > 1 && `A case counts if ${repeats === 2 ? "both" : `all ${repeats}`} tries pass.`,
  ];
  return { ...counts, headline, sentence: sentences.filter(Boolean).join(" ") };
}
