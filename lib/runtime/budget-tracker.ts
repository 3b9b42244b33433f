import { limitSetting } from "@/lib/base/limit-setting";
import { type Budget, DEFAULT_CEILING } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import type { Setting } from "@/lib/models/catalog/hosted-model";
import type { Billed } from "@/lib/models/reply/usage-meter";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { spendingOf } from "@/lib/protocol/spending";
import { type CostFunction, costFunctionOf, type Prices } from "./pricing";

interface BudgetTrackerOptions {
  budget: Budget;
  /** The team has no limit of its own on turns or messages, so the default ones apply. */
  lacksLimit?: boolean | undefined;
  /** The run's own entries so far, without those that it inherited. */
  recorded: { event: StoredEvent | null }[];
  prices(): Promise<Prices>;
}

/** A price that the user sets during a run applies to it after this long at most. */
const PRICE_CACHE_MS = 1000;

const TURNS_WITHOUT_MODEL = "TEAMWRIGHT_MAX_TURNS_WITHOUT_MODEL";
/** Its default for a team that has a limit of its own. */
const TURNS_WITH_OWN_LIMIT = 10_000;

/** A formatter made at import would load ICU's data at every start. */
const dollars = (amount: number): string =>
  amount.toLocaleString("en-US", { style: "currency", currency: "USD", maximumFractionDigits: 8 });

/** Counts and prices a run's model calls, and compares them with its limits. */
export class BudgetTracker {
  private tokens: number;
  private cost: number;
  private calls: number;
  private isEstimated: boolean;
  private turnsWithoutModel = 0;
  private readonly mostTurnsWithoutModel: number;
  private readonly warnings: Set<string>;
  private readonly costFunctions = new Map<Component, { costOf: CostFunction; until: number }>();

  constructor(private readonly parts: BudgetTrackerOptions) {
    const events = parts.recorded.map(({ event }) => event);
    const { prompt_tokens, completion_tokens, estimated_calls, cost = 0 } = spendingOf(events);
    this.isEstimated = Boolean(estimated_calls);
    this.tokens = prompt_tokens + completion_tokens;
    this.cost = cost;
    this.calls = events.filter((event) => event?.type === "ModelCallStarted").length;
    this.mostTurnsWithoutModel = limitSetting(TURNS_WITHOUT_MODEL, parts.lacksLimit ? undefined : TURNS_WITH_OWN_LIMIT);
    this.warnings = new Set(events.flatMap((event) => (event?.type === "Notice" ? event.text : [])));
  }

  get hasCostLimit(): boolean {
    return Boolean(this.parts.budget.max_cost_usd);
  }

  /** The stop reason, once the budget is used up. */
  get stopReason(): string | undefined {
    const { max_cost_usd, max_tokens } = this.parts.budget;
    const about = this.isEstimated ? "an estimated " : "";
    if (max_cost_usd && this.cost >= max_cost_usd) {
      return `Cost budget of ${dollars(max_cost_usd)} reached: this run has cost ${about}${dollars(this.cost)}.`;
    }
    if (max_tokens && this.tokens >= max_tokens) {
      return `Token budget of ${max_tokens} reached: this run has used ${about}${this.tokens} tokens.`;
    }
    return undefined;
  }

  /** The stop reason, once the run may start no further model call. */
  get ceilingReason(): string | undefined {
    const most = this.parts.budget.max_model_calls ?? (this.parts.lacksLimit ? DEFAULT_CEILING : undefined);
    if (most === undefined || this.calls < most) return undefined;
    return `Limit of ${most} model ${most === 1 ? "call" : "calls"} reached. To raise it, set “Model calls per run” in the team's budget (max_model_calls).`;
  }

  /** The stop reason, once the run may begin no further turn. No count of calls or tokens would end such a loop. */
  get loopReason(): string | undefined {
    if (this.turnsWithoutModel < this.mostTurnsWithoutModel) return undefined;
    return `Limit of ${this.mostTurnsWithoutModel} turns in a row without a model call reached. Give the team a stop condition that it can meet, or raise ${TURNS_WITHOUT_MODEL}.`;
  }

  countTurn(): void {
    this.turnsWithoutModel++;
  }

  /** A call counts as it starts, so that parallel branches cannot pass the ceiling together. */
  countCall({ isReplayed } = { isReplayed: false }): void {
    this.turnsWithoutModel = 0;
    if (!isReplayed) this.calls++;
  }

  async costFunctionOf(client: Component, setting?: Setting): Promise<CostFunction> {
    const known = this.costFunctions.get(client);
    if (known && performance.now() < known.until) return known.costOf;
    const costOf = await costFunctionOf(client, await this.parts.prices(), setting);
    this.costFunctions.set(client, { costOf, until: performance.now() + PRICE_CACHE_MS });
    return costOf;
  }

  /** Returns a warning the first time that a run with a cost budget calls a model without a price. */
  count(model: string, { usage, estimated }: Billed, cost: number | undefined): string | undefined {
    if (estimated) this.isEstimated = true;
    this.tokens += usage.prompt_tokens + usage.completion_tokens;
    this.cost += cost ?? 0;
    const warning = `The price of a call to ${model} is unknown, so the cost budget does not count it; set its price, or use a token budget.`;
    if (cost !== undefined || !this.hasCostLimit || this.warnings.has(warning)) return undefined;
    this.warnings.add(warning);
    return warning;
  }
}
