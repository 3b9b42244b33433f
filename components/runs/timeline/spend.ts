// Tokens and cost, added up. A call whose price is unknown is never counted as free.
import { formatCost, formatCount } from "../../ui/format";
import type { Step } from "./steps";

export interface Spend {
  calls: number;
  /** How many of them have an estimate in place of the provider's count. */
  estimated: number;
  tokensIn: number;
  tokensOut: number;
  /** In US dollars, of the calls that have a price. */
  cost: number;
  /** How many calls have none, for each model. */
  unpriced: Map<string, number>;
}

export function isPaid(step: Step): boolean {
  return !step.isReused;
}

export function spendOf(steps: Step[]): Spend {
  const spend: Spend = { calls: 0, estimated: 0, tokensIn: 0, tokensOut: 0, cost: 0, unpriced: new Map() };
  for (const { usage, cost, isEstimated, summary: model } of steps) {
    if (!usage) continue;
    spend.calls++;
    if (isEstimated) spend.estimated++;
    spend.tokensIn += usage.prompt_tokens;
    spend.tokensOut += usage.completion_tokens;
    if (cost === undefined) spend.unpriced.set(model, (spend.unpriced.get(model) ?? 0) + 1);
    else spend.cost += cost;
  }
  return spend;
}

export function tokensOf({ tokensIn, tokensOut }: Spend): number {
  return tokensIn + tokensOut;
}

export function describeTokens(spend: Spend): string {
  return `${formatCount(tokensOf(spend), "token")}${spend.estimated ? " (estimated)" : ""}`;
}

/** `$0.12`, `~$0.12`, `$0.12 + unknown` or `unknown`. */
export function describeCost({ cost, unpriced, estimated }: Spend): string {
  const known = `${estimated && cost ? "~" : ""}${formatCost(cost)}`;
  if (!unpriced.size) return known;
  return cost > 0 ? `${known} + unknown` : "unknown";
}

/** The same, for a place where nothing else says that it is a cost. */
export function labelledCost(spend: Spend): string {
  return spend.unpriced.size && !spend.cost ? "cost unknown" : describeCost(spend);
}
