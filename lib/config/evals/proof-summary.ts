// What the forks of a proof or a search show, in words that claim no more than their counts do.
import { counted } from "./describe-check";
import { stepName } from "./fork-points";
import type { Proof, Step } from "./proof";
import { fisherTest, type Tally } from "./statistics";
import { capitalized, formatPValue, SIGNIFICANT } from "./summary";
import type { Verdict } from "./try-result";

interface Group {
  after: number;
  forks: { verdict: Verdict | null }[];
}

type Words = Pick<Proof, "headline" | "sentence">;
type Finding = Words & Pick<Proof, "found">;

/** A fall to nothing that is no likelier than this by chance is worth naming as a guess. */
const SUGGESTIVE = 0.2;

const countOf = (groups: Group[], wanted: Verdict | null): number =>
  groups.flatMap(({ forks }) => forks).filter(({ verdict }) => verdict === wanted).length;

/** An error is neither a pass nor a failure. */
export function tallyOf(...groups: Group[]): Tally {
  const passed = countOf(groups, "pass");
  return { passed, judged: passed + countOf(groups, "fail") };
}

const share = ({ passed, judged }: Tally): string => `${passed} of ${judged}`;
const rateOf = ({ passed, judged }: Tally): number => passed / judged;
const isWhole = (groups: Group[]): boolean => !countOf(groups, null) && !countOf(groups, "error");

function withGaps<Said extends Words>(words: Said, groups: Group[]): Said {
  const [errors, unrun] = [countOf(groups, "error"), countOf(groups, null)];
  const sentences = [
    words.sentence,
    errors > 0 &&
      `${counted(errors, "fork")} could not be run or judged, and ${errors === 1 ? "is" : "are"} not counted.`,
    unrun > 0 && `It was stopped with ${counted(unrun, "fork")} to go.`,
  ];
  return { ...words, sentence: sentences.filter(Boolean).join(" ") };
}

function proofWords(groups: Group[], warning: string | undefined): Words {
  const [without, changed] = [tallyOf(...groups.slice(0, 1)), tallyOf(...groups.slice(1))];
  if (!without.judged || !changed.judged)
    return { headline: "Nothing could be compared", sentence: "This says nothing about the change." };
  const counts = `${share(changed)} passed with the change, and ${share(without)} without it`;
  if (!changed.passed && !without.passed) {
    const advice = warning ?? "Either the change does not help, or the mistake came before this step.";
    return { headline: "No fork passed", sentence: `${counts}. ${advice}` };
  }
  if (rateOf(without) === 1 && rateOf(changed) === 1)
    return {
      headline: "The failure did not come back",
      sentence: `${counts}, so these forks cannot show that it helps.`,
    };
  const pValue = fisherTest(changed, without);
  const p = formatPValue(pValue);
  if (pValue >= SIGNIFICANT)
    return {
      headline: "No clear difference",
      sentence: `${counts}, which could be chance (${p}). More forks may tell.`,
    };
  const effect = rateOf(changed) > rateOf(without) ? "help" : "harm";
  return {
    headline: `The change ${isWhole(groups) ? `${effect}s` : `may ${effect}`} in this conversation`,
    sentence: `${counts}, which is unlikely to be chance (${p}). Other cases may differ.`,
  };
}

/** `groups` are the forks without the change, and those with it. */
export function summarizeProof(groups: Group[], warning?: string): Words {
  return withGaps(proofWords(groups, warning), groups);
}

function logLikelihood({ passed, judged }: Tally): number {
  const part = (count: number): number => (count ? count * Math.log(count / judged) : 0);
  return part(passed) + part(judged - passed);
}

/** The one fall in the pass rate that explains the counts best. */
function bestFall(groups: Group[]) {
  const falls = groups.slice(1).map((group, index) => {
    const [before, since] = [tallyOf(...groups.slice(0, index + 1)), tallyOf(...groups.slice(index + 1))];
    const range = { first: (groups[index] as Group).after + 1, last: group.after };
    return { range, before, since, fit: logLikelihood(before) + logLikelihood(since) };
  });
  return falls.filter(({ before, since }) => rateOf(before) > rateOf(since)).sort((a, b) => b.fit - a.fit)[0];
}

function searchWords(all: Group[], kinds: Step["kind"][]): Finding {
  const groups = all.filter((group) => tallyOf(group).judged);
  const total = tallyOf(...groups);
  const none = (headline: string, sentence: string): Finding => ({ headline, sentence, found: null });
  if (!groups[0]) return none("Nothing could be measured", "No fork was judged.");
  if (!total.passed)
    return none(
      "It never passed",
      `None of ${counted(total.judged, "fork")} passed, even from right after ${stepName(groups[0].after)}. No step can be named. Look at the team, the task and the checks.`,
    );
  if (total.passed === total.judged) return none("It always passed", `${share(total)} forks passed.`);
  const fall = bestFall(groups);
  const pValue = fall ? fisherTest(fall.before, fall.since) : 1;
  // The best of several falls was chosen, so chance had that many tries.
  const isClear = pValue * (groups.length - 1) < SIGNIFICANT && isWhole(all);
  if (!fall || (pValue >= (fall.since.passed ? SIGNIFICANT : SUGGESTIVE) && !isClear))
    return none(
      "No step stands out",
      `${share(total)} forks passed, and no fall in the rate is clear. More forks may tell.`,
    );
  const { range, before, since } = fall;
  // The user's messages are the same in every fork.
  const last = kinds.findLastIndex((kind, at) => at >= range.first && at <= range.last && kind !== "user");
  const found = { first: range.first, last: Math.max(last, range.first) };
  const isOne = found.first === found.last;
  const name = isOne ? stepName(found.first) : `steps ${found.first} to ${found.last}`;
  const counts = `${share(before)} forks passed from before ${name}, and ${share(since)} from after.`;
  if (!isClear)
    return {
      found,
      headline: `It may have gone wrong at ${name}`,
      sentence: `${counts} More forks would make it surer.`,
    };
  const headline = since.passed ? `the pass rate falls at ${name}` : `it went wrong at ${name}`;
  return { found, headline: capitalized(headline), sentence: counts };
}

/** `groups` are in the order of their steps, and `kinds` are those of all the conversation's steps. */
export function summarizeSearch(groups: Group[], kinds: Step["kind"][]): Finding {
  return withGaps(searchWords(groups, kinds), groups);
}
