import { type JsonObject, textOf } from "@/lib/base/json";
import { limitSetting } from "@/lib/base/limit-setting";
import { type Budget, DEFAULT_CEILING } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import type { ModelCall } from "@/lib/engine/effects";
import type { Setting } from "@/lib/models/catalog/hosted-model";
import type { Billed } from "@/lib/models/reply/usage-meter";
import { itemOf, itemsAround } from "@/lib/protocol/for-each";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { spendingOf } from "@/lib/protocol/spending";
import { type CostFunction, costFunctionOf, type Prices } from "./pricing";

interface BudgetTrackerOptions {
  budget: Budget;
  /** The team has no limit of its own on turns or messages, so the default ones apply. */
  lacksLimit?: boolean | undefined;
  /** The run's own entries so far, without those that it inherited. */
  recorded: { event: StoredEvent | null; record?: JsonObject | null }[];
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

function increment<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Whether a run's stop reason is one of those below. */
export function isLimitReason(reason: string | null): reason is string {
  return /^(Limit|Cost budget|Token budget) of /.test(reason ?? "");
}

/** Counts and prices a run's model calls, and compares them with its limits. */
export class BudgetTracker {
  private tokens: number;
  private cost: number;
  private calls = 0;
  /** By the item of the caller's lane, which is the same each time that a loop comes back to a for-each. */
  private readonly callsByItem = new Map<string | undefined, number>();
  private isEstimated: boolean;
  /** By the place of the item. */
  private readonly turnsWithoutModel = new Map<string | undefined, number>();
  private readonly mostTurnsWithoutModel: number;
  private readonly warnings: Set<string>;
  private readonly costFunctions = new Map<Component, { costOf: CostFunction; until: number }>();

  constructor(private readonly parts: BudgetTrackerOptions) {
    const events = parts.recorded.map(({ event }) => event);
    const { prompt_tokens, completion_tokens, estimated_calls, cost = 0 } = spendingOf(events);
    this.isEstimated = Boolean(estimated_calls);
    this.tokens = prompt_tokens + completion_tokens;
    this.cost = cost;
    for (const { event, record } of parts.recorded)
      if (event?.type === "ModelCallStarted") this.addCall(textOf(record?.lane) ?? "");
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

  /** The stop reason, if this call may not start. The user's limit is on the whole run, and the default on each item. */
  ceilingReason({ lane }: Pick<ModelCall, "lane">): string | undefined {
    const [own, item] = [this.parts.budget.max_model_calls, itemOf(lane)];
    const most = own ?? (this.parts.lacksLimit ? DEFAULT_CEILING : undefined);
    if (most === undefined || (own ? this.calls : (this.callsByItem.get(item) ?? 0)) < most) return undefined;
    const where = own || item === undefined ? "" : " for one item";
    return `Limit of ${most} model ${most === 1 ? "call" : "calls"}${where} reached. To raise it, set “Model calls per run” in the team's budget (max_model_calls).`;
  }

  /** The stop reason, if no further turn may begin at this place. No count of calls or tokens would end such a loop. */
  loopReason(place: string): string | undefined {
    if ((this.turnsWithoutModel.get(itemOf(place)) ?? 0) < this.mostTurnsWithoutModel) return undefined;
    return `Limit of ${this.mostTurnsWithoutModel} turns in a row without a model call reached. Give the team a stop condition that it can meet, or raise ${TURNS_WITHOUT_MODEL}.`;
  }

  countTurn(place: string): void {
    increment(this.turnsWithoutModel, itemOf(place));
  }

  /** A call counts as it starts, so that parallel branches cannot pass the ceiling together. */
  countCall({ key, lane }: Pick<ModelCall, "key" | "lane">, { isReplayed } = { isReplayed: false }): void {
    for (const item of [...itemsAround(key), undefined]) this.turnsWithoutModel.delete(item);
    if (!isReplayed) this.addCall(lane);
  }

  private addCall(lane: string): void {
    this.calls++;
    increment(this.callsByItem, itemOf(lane));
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
