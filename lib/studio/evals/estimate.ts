// What an evaluation would cost and do, said before it starts.
import { listEvaluations } from "@/db/evals/evaluations";
import { listRecentUsage } from "@/db/evals/recent-usage";
import { totalsByVersion } from "@/db/evals/tries";
import { isTeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { giveWay } from "@/lib/base/time-slice";
import type { Component } from "@/lib/config/component";
import type { ConsentItem } from "@/lib/config/consent-item";
import { counted } from "@/lib/config/evals/describe-check";
import type { Estimate, EvaluatedVersion } from "@/lib/config/evals/evaluation";
import { needsJudge, type TestCase } from "@/lib/config/evals/test-case";
import { stubbedTools } from "@/lib/config/side-effects";
import { ownInputs, readInputs } from "@/lib/engine/inputs";
import { type EvaluationDraft, modelNamesOf, ownJudgeName } from "./draft";
import type { EvaluationParts } from "./evaluation-parts";
import { type PlannedVersion, reviewPlan } from "./plan";
import { totalTriesOf } from "./progress";
import { roughCostOfTry } from "./rough-cost";
import { refusalsOf } from "./store-draft";

const EVALUATIONS_CONSULTED = 20;

/** What one try is expected to take. */
interface Sample {
  tokens: number;
  cost: number | null;
  basis: string;
  hasJudge?: boolean;
  isRough?: boolean;
}

/** The latest evaluation that ran on the same models. One of the same set comes first. */
async function fromTries({ database }: EvaluationParts, draft: EvaluationDraft, { models }: EvaluatedVersion) {
  const { items } = await listEvaluations(
    database,
    { teamId: draft.teamId, kind: "set" },
    { limit: EVALUATIONS_CONSULTED },
  );
  const isOfSet = (one: (typeof items)[number]): boolean => one.outline.setId === draft.outline.setId;
  for (const earlier of [...items.filter(isOfSet), ...items.filter((one) => !isOfSet(one))]) {
    const at = earlier.outline.versions.findLastIndex((version) => sameJson(version.models, models));
    if (at < 0 || !earlier.tokens) continue;
    const all = await totalsByVersion(database, earlier.id);
    const own = all.find(({ version }) => version === at);
    if (!own?.tokens) continue;
    const { judgeModelId } = draft.outline.request;
    const isAlike = isOfSet(earlier) && earlier.status === "completed" && !earlier.unpricedCalls;
    const hasJudge = isAlike && judgeModelId === earlier.outline.request.judgeModelId;
    // What the evaluation spent beyond its team's tries went to the judge.
    const judges = (of: "tokens" | "cost"): number =>
      hasJudge
        ? (earlier[of] - all.reduce((sum, one) => sum + (one[of] ?? 0) * one.tries, 0)) / earlier.finishedTries
        : 0;
    const basis = `${own.tries.toLocaleString("en-US")} earlier ${own.tries === 1 ? "try" : "tries"}`;
    return {
      tokens: own.tokens + judges("tokens"),
      cost: own.cost === null ? null : own.cost + judges("cost"),
      basis,
      hasJudge,
    };
  }
  return undefined;
}

async function fromRuns(parts: EvaluationParts, draft: EvaluationDraft, { models }: EvaluatedVersion) {
  const recent = await listRecentUsage(parts.database, draft.teamId);
  const [latest] = recent;
  if (!latest || !sameJson(modelNamesOf((await parts.runs.input(latest.id)).team), models)) return undefined;
  const alike = recent.filter(({ teamRevision }) => teamRevision === latest.teamRevision);
  const runsPerTry =
    draft.cases.reduce((sum, one) => sum + 1 + (one.case.turns?.length ?? 0), 0) / (draft.cases.length || 1);
  const mean = (of: "tokens" | "cost"): number =>
    (runsPerTry * alike.reduce((sum, run) => sum + run[of], 0)) / alike.length;
  const cost = alike.some(({ unpricedCalls }) => unpricedCalls) ? null : mean("cost");
  return { tokens: mean("tokens"), cost, basis: `${counted(alike.length, "earlier run")} of this team` };
}

async function fromLengths({ prices }: EvaluationParts, draft: EvaluationDraft, at: number) {
  const { team } = draft.plan.versions[at] as PlannedVersion;
  const rough = await roughCostOfTry(
    team.component,
    draft.cases.map((one) => one.case),
    await prices.current(),
  );
  return rough && { ...rough, basis: "the length of the instructions and the tasks", isRough: true };
}

async function estimateCost(
  parts: EvaluationParts,
  draft: EvaluationDraft,
  needsJudge: boolean,
): Promise<Pick<Estimate, "cost" | "tokens" | "basis">> {
  const { versions, caseCount, request } = draft.outline;
  const usesJudge = needsJudge && draft.plan.judge !== undefined;
  const samples: Sample[] = [];
  for (const [at, version] of versions.entries()) {
    const isFree = version.isScripted && version.models.length === 1;
    if (isFree && !usesJudge) continue;
    const sample =
      (await fromTries(parts, draft, version)) ??
      (await fromRuns(parts, draft, version)) ??
      (await fromLengths(parts, draft, at));
    if (sample) samples[at] = sample;
    else {
      const basis = `The cost is unknown, because this team has not yet run on ${isFree ? "this judge" : version.models.join(" and ")}. A budget limits it.`;
      if (version.models.length) return { cost: null, tokens: null, basis };
    }
  }
  const known = samples.filter(Boolean);
  if (!known.length) return { cost: 0, tokens: 0, basis: "No paid model is called." };
  const total = (of: "tokens" | "cost"): number =>
    known.reduce((sum, sample) => sum + (sample[of] ?? 0), 0) * caseCount * request.repeats;
  const isPriced = known.every(({ cost }) => cost !== null);
  const sentences = [
    `Based on ${[...new Set(known.map(({ basis }) => basis))].join(" and ")}.`,
    known.some(({ isRough }) => isRough) &&
      "That allows each agent one short reply, so tools and long talks may cost many times more. A budget limits it.",
    usesJudge && known.some(({ hasJudge }) => !hasJudge) && "The judge and the simulated users come on top.",
    !isPriced && "A model has no price, so only a budget in tokens limits it.",
  ];
  return {
    cost: isPriced ? total("cost") : null,
    tokens: Math.round(total("tokens")),
    basis: sentences.filter(Boolean).join(" "),
  };
}

function wrongInputOf(teams: Component[], { inputs }: TestCase): string | undefined {
  try {
    for (const team of teams) readInputs(team, ownInputs(team, inputs));
    return undefined;
  } catch (error) {
    if (!isTeamwrightError(error)) throw error;
    return error.field ?? "inputs";
  }
}

async function missingInputsOf(teams: Component[], cases: TestCase[]): Promise<Estimate["missingInputs"]> {
  const counts = new Map<string, number>();
  for (const one of cases) {
    await giveWay();
    const name = wrongInputOf(teams, one);
    if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts].map(([name, count]) => ({ name, cases: count }));
}

export async function estimateDraft(
  parts: EvaluationParts,
  draft: EvaluationDraft,
): Promise<Estimate & { review: ConsentItem[] }> {
  const { outline, plan } = draft;
  const { liveTools } = outline.request;
  const cases = draft.cases.map((one) => one.case);
  const teams = plan.versions.map(({ team }) => team.component);
  const isJudged = cases.some(needsJudge);
  const tools = new Map(teams.flatMap((team) => stubbedTools(team)).map((tool) => [tool.name, tool]));
  return {
    caseCount: outline.caseCount,
    totalTries: totalTriesOf(outline),
    ...(await estimateCost(parts, draft, isJudged)),
    isScripted: outline.versions.some((version) => version.isScripted),
    tools: [...tools.values()].map(({ name, label, canBeLive }) => ({
      name,
      label,
      canBeLive,
      isLive: canBeLive && (liveTools === "all" || liveTools.includes(name)),
    })),
    missingInputs: await missingInputsOf(teams, cases),
    needsJudge: isJudged,
    ownJudge: ownJudgeName(...teams),
    problems: refusalsOf(draft).map(({ message }) => message),
    review: await reviewPlan(parts.teams, plan, { cases, showsReview: true }),
  };
}
