// Checks a drafted evaluation, and stores it.
import { insertEvaluation, type PinnedCase } from "@/db/evals/evaluations";
import { requirePermission } from "@/lib/auth/caller";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { giveWay } from "@/lib/base/time-slice";
import { consentItemId } from "@/lib/config/consent/consent";
import { ConsentRequiredError } from "@/lib/config/consent/consent-required";
import { describeCheck } from "@/lib/config/evals/describe-check";
import { MAX_TRIES } from "@/lib/config/evals/evaluation";
import { displayText } from "@/lib/engine/message-text";
import type { Task } from "@/lib/protocol/messages";
import { runnableTeam } from "../runs/runnable-team";
import type { EvaluationDraft } from "./draft";
import type { EvaluationParts } from "./evaluation-parts";
import { reviewPlan } from "./plan";
import { totalTriesOf } from "./progress";

const LONGEST_CELL = 120;

function cell(text: string): string {
  const line = text
    .slice(0, LONGEST_CELL * 4)
    .replace(/\s+/g, " ")
    .trim();
  return (line.length > LONGEST_CELL ? `${line.slice(0, LONGEST_CELL - 1)}…` : line).toWellFormed();
}

function lastMessageOf(task: Task): string {
  const last = [task].flat().at(-1) ?? "";
  return typeof last === "string" ? last : displayText(last);
}

/** What keeps it from starting, apart from consent. */
export function refusalsOf({ outline, plan }: EvaluationDraft): TeamwrightError[] {
  const refusals: TeamwrightError[] = [];
  if (!outline.caseCount)
    refusals.push(new TeamwrightError("bad_request", "The test set has no cases; add one first."));
  if (totalTriesOf(outline) > MAX_TRIES) {
    const message = `An evaluation has at most ${MAX_TRIES.toLocaleString("en-US")} tries; ask for fewer repeats.`;
    refusals.push(new TeamwrightError("too_large", message));
  }
  for (const [at, { team }] of plan.versions.entries()) {
    try {
      runnableTeam(team.component);
    } catch (error) {
      if (!isTeamwrightError(error)) throw error;
      refusals.push(new TeamwrightError(error.code, `${outline.versions[at]?.label}: ${error.message}`));
    }
  }
  return refusals;
}

/** `allow` is as a run's. What it allows stays allowed for the team. */
export async function storeDraft(
  { database, teams }: EvaluationParts,
  draft: EvaluationDraft,
  { id, request, allow }: { id: string; request: string; allow: string[] | undefined },
): Promise<void> {
  const { teamId, sessionId, kind, outline, plan } = draft;
  const [refusal] = refusalsOf(draft);
  if (refusal) throw refusal;
  const wanted = await reviewPlan(teams, plan, { cases: draft.cases.map((one) => one.case), showsReview: !!allow });
  const allowed = wanted.map(consentItemId).filter((item) => allow?.includes(item));
  if (allowed.length) requirePermission(plan.caller, "consent.give");
  const missing = wanted.filter((item) => !allowed.includes(consentItemId(item)));
  if (missing.length) throw new ConsentRequiredError(missing, 'send the ids of its review as "allow"');
  if (allowed.length) await teams.allow(teamId, allowed);
  const cases: PinnedCase[] = [];
  for (const one of draft.cases) {
    await giveWay();
    const expected = one.case.checks.slice(0, 10).map(describeCheck).join(" · ");
    cases.push({ ...one, title: cell(lastMessageOf(one.case.task)), expected: cell(expected) });
  }
  const pinned = { ...plan, allowed: [...plan.allowed, ...allowed] };
  await insertEvaluation(database, { id, teamId, sessionId, kind, outline, request, plan: pinned }, cases);
}
