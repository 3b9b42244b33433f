// Where a proof or a search forks a conversation, and what that is likely to cost.
import { type Change, type Diagnosis, MAX_SEARCH_POINTS, type Step } from "./proof";

export const stepName = (step: number): string => (step ? `step ${step}` : "the task");

export const describeStep = ({ agent, text }: Step): string => `${agent}: ${text}`;

/** A run's first step has no event before it to fork at, and what the user said is not the team's to say again. */
function canBeRetaken(steps: Step[], at: number): boolean {
  return steps[at]?.kind !== "user" && steps[at] !== undefined && steps[at - 1]?.run === steps[at].run;
}

/** The last step that a proof's forks keep. */
export function lastKeptStep(steps: Step[], step: number, change: Change["type"]): number {
  return change !== "message" && canBeRetaken(steps, step) ? step - 1 : step;
}

/** The steps after which a search forks. Of too many, it takes the first, the last and others evenly between them. */
export function searchPoints(steps: Step[], from = 0, to = steps.length - 1): number[] {
  const all = [...steps.keys()].filter((at) => at >= from && at <= to && (at === to || canBeRetaken(steps, at + 1)));
  if (all.length <= MAX_SEARCH_POINTS) return all;
  const gap = (all.length - 1) / (MAX_SEARCH_POINTS - 1);
  return Array.from({ length: MAX_SEARCH_POINTS }, (_, index) => all[Math.round(index * gap)] as number);
}

/** What `repeats` forks after each of the points take, if each goes on as the original did. */
export function estimateForks(steps: Step[], points: number[], repeats: number): Step["rest"] {
  const rests = points.flatMap((at) => steps[at]?.rest ?? []);
  const total = (of: (rest: Step["rest"]) => number): number => repeats * rests.reduce((sum, one) => sum + of(one), 0);
  const isPriced = rests.every(({ cost }) => cost !== null);
  return { tokens: total(({ tokens }) => tokens), cost: isPriced ? total(({ cost }) => cost ?? 0) : null };
}

/** Why a change to `agents` cannot show in forks that keep the steps up to `kept`, if the run alone tells. */
export function lateStepWarning(
  { steps, mistake }: Pick<Diagnosis, "steps" | "mistake">,
  kept: number,
  agents: string[],
): string | undefined {
  if (mistake && mistake.step <= kept) {
    const name = stepName(mistake.step);
    return `The forks keep ${name}, which already fails the check “${mistake.check}”, so none can pass. Take ${name} again, or an earlier one.`;
  }
  const later = new Set(steps.slice(kept + 1).map(({ agent }) => agent));
  if (!agents.length || agents.some((agent) => later.has(agent))) return undefined;
  return `In this run, ${agents.join(" and ")} took no step from there on, so the change may have no effect. Choose an earlier step or another agent.`;
}
