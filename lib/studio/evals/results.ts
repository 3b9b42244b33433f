// What a stored evaluation shows: its rates, its table and its tries.
import type { Database } from "@/db/database";
import {
  countVerdicts,
  listCaseRows,
  listVerdicts,
  readPinnedCases,
  type StoredEvaluation,
} from "@/db/evals/evaluations";
import { listTries, listTryRuns, totalsByVersion } from "@/db/evals/tries";
import { TeamwrightError } from "@/lib/base/errors";
import {
  type Evaluation,
  type ListedEvaluation,
  type ResultRow,
  ROW_FILTERS,
  type RowFilter,
  type RowRange,
  type TryDetails,
} from "@/lib/config/evals/evaluation";
import { caseVerdict, changeOf } from "@/lib/config/evals/rates";
import { summarize } from "@/lib/config/evals/summary";
import type { Verdict } from "@/lib/config/evals/try-result";
import { readVerdicts, type TryPlace } from "@/lib/config/evals/verdict-letters";
import { numberOf, progressOf, totalTriesOf } from "./progress";

/** A version's label as it stands inside a sentence. */
export const nameOf = ({ label }: { label: string }): string =>
  label.replace(/^Draft/, "the draft").replace(/^Version/, "version");

interface CaseOutcome extends Pick<ResultRow, "verdicts" | "change"> {
  /** By version: the tries that have ended, and the case's verdict if all have. */
  ended: { verdict: Verdict; seconds: number }[][];
  overall: (Verdict | undefined)[];
}

function outcomeOf(letters: string, repeats: number): CaseOutcome {
  const verdicts = readVerdicts(letters, repeats);
  const ended = verdicts.map((tries) => tries.flatMap((verdict) => (verdict ? { verdict, seconds: 0 } : [])));
  const overall = ended.map((tries) => caseVerdict(tries, repeats));
  return { verdicts, ended, overall, change: changeOf(overall[1], overall[0]) ?? null };
}

const FILTERS: Record<RowFilter, (outcome: CaseOutcome) => boolean> = {
  all: () => true,
  worse: ({ change }) => change === "worse",
  better: ({ change }) => change === "better",
  failing: ({ verdicts }) => verdicts.at(-1)?.includes("fail") === true,
  errors: ({ verdicts }) => verdicts.some((tries) => tries.includes("error")),
};

const FIRST_SHOWN = ["worse", "better", "failing", "errors", "all"] as const;
const rankOf = (outcome: CaseOutcome): number => FIRST_SHOWN.findIndex((filter) => FILTERS[filter](outcome));

/** In the cases' order. Cases with the same verdicts share one object. */
async function outcomesOf(database: Database, { id, outline }: StoredEvaluation): Promise<CaseOutcome[]> {
  const known = new Map<string, CaseOutcome>();
  return (await listVerdicts(database, id)).map((letters) => {
    const outcome = known.get(letters) ?? outcomeOf(letters, outline.request.repeats);
    known.set(letters, outcome);
    return outcome;
  });
}

function listingOf(evaluation: StoredEvaluation): Omit<ListedEvaluation, "versions"> {
  const { teamId, outline, createdAt, endedAt } = evaluation;
  return {
    ...progressOf(evaluation),
    teamId,
    setId: outline.setId,
    setName: outline.setName,
    caseCount: outline.caseCount,
    repeats: outline.request.repeats,
    createdAt: new Date(createdAt).toISOString(),
    endedAt: endedAt === null ? null : new Date(endedAt).toISOString(),
  };
}

export async function readListing(database: Database, evaluations: StoredEvaluation[]): Promise<ListedEvaluation[]> {
  const patterns = await countVerdicts(
    database,
    evaluations.map(({ id }) => id),
  );
  return evaluations.map((evaluation) => {
    const own = patterns
      .filter(({ evaluationId }) => evaluationId === evaluation.id)
      .map(({ verdicts, cases }) => ({ cases, ...outcomeOf(verdicts, evaluation.outline.request.repeats) }));
    const versions = evaluation.outline.versions.map((version, at) => ({
      ...version,
      passed: own.reduce((sum, { overall, cases }) => sum + (overall[at] === "pass" ? cases : 0), 0),
    }));
    return { ...listingOf(evaluation), versions };
  });
}

export async function readEvaluation(database: Database, evaluation: StoredEvaluation): Promise<Evaluation> {
  const { id, outline, status, finishedTries, stubbedTools } = evaluation;
  const [outcomes, totals] = await Promise.all([outcomesOf(database, evaluation), totalsByVersion(database, id)]);
  const tried = outline.versions.map((version, at) => ({
    name: nameOf(version),
    tries: outcomes.map(({ ended }) => ended[at] ?? []),
  }));
  const [version = { name: "", tries: [] }, against] = tried.toReversed();
  const summary = summarize({ repeats: outline.request.repeats, version, against, isStopped: status === "stopped" });
  const { headline, sentence, comparison } = summary;
  const counts = ROW_FILTERS.map((filter) => [filter, outcomes.filter(FILTERS[filter]).length]);
  return {
    ...listingOf(evaluation),
    request: outline.request,
    versions: outline.versions.map((one, at) => {
      const { cases, passed, errors, passRate, interval } = (at === 0 && summary.against) || summary.version;
      const { cost: costPerTry = null, seconds: secondsPerTry = null } = totals.find((its) => its.version === at) ?? {};
      return { ...one, cases, passed, errors, passRate, interval, costPerTry, secondsPerTry };
    }),
    comparison: comparison ? { better: comparison.better, worse: comparison.worse, pValue: comparison.pValue } : null,
    headline,
    sentence,
    isPartial: finishedTries < totalTriesOf(outline),
    counts: Object.fromEntries(counts),
    overruledTries: totals.reduce((sum, { overruled }) => sum + overruled, 0),
    stubbedTools,
  };
}

export async function readRows(
  database: Database,
  evaluation: StoredEvaluation,
  { filter, order, offset, limit }: RowRange,
): Promise<{ items: ResultRow[]; total: number }> {
  const outcomes = await outcomesOf(database, evaluation);
  const numbers = outcomes.flatMap((outcome, number) => (FILTERS[filter](outcome) ? number : []));
  const ranks = outcomes.map((outcome) => (order === "changes" ? rankOf(outcome) : 0));
  const byRank = (left: number, right: number): number => (ranks[left] ?? 0) - (ranks[right] ?? 0);
  const rows = await listCaseRows(database, evaluation.id, numbers.sort(byRank).slice(offset, offset + limit));
  rows.sort((left, right) => byRank(left.number, right.number));
  const items = rows.map(({ number, title, expected }) => {
    const { verdicts, change } = outcomes[number] as CaseOutcome;
    return { number, task: title, expected, verdicts, change };
  });
  return { items, total: numbers.length };
}

export async function readTry(database: Database, evaluation: StoredEvaluation, place: TryPlace): Promise<TryDetails> {
  const [{ id }, number] = [evaluation, numberOf(evaluation, place)];
  const [pinned] = await readPinnedCases(database, id, { first: place.case, limit: 1, hasState: false });
  if (!pinned) throw new TeamwrightError("not_found", "The evaluation has just been deleted; pick another.");
  const [{ result = null, overruling = null } = {}] = await listTries(database, id, number, number);
  const verdict = (overruling ?? result)?.verdict ?? null;
  const runs = await listTryRuns(database, id, number);
  return { caseId: pinned.id, case: pinned.case, verdict, result, overruling, runs };
}
