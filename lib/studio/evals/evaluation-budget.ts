import type { Spent } from "@/db/evals/tries";
import type { EvaluationRequest } from "@/lib/config/evals/evaluation";

const NOTHING: Spent = { tokens: 0, cost: 0, unpricedCalls: 0 };

const add = (one: Spent, other: Spent): Spent => ({
  tokens: one.tokens + other.tokens,
  cost: one.cost + other.cost,
  unpricedCalls: one.unpricedCalls + other.unpricedCalls,
});

/** Adds up what an evaluation's tries spend while they run, and compares that with its budget. */
export class EvaluationBudget {
  /** By try and run. A try that is played again finds the same runs, and so counts nothing twice. */
  private readonly underWay = new Map<number, Map<string, Spent>>();

  constructor(
    private readonly limits: EvaluationRequest["budget"],
    private ended: Spent,
    private endedTries: number,
  ) {}

  /** `spent` is all that the run has taken so far. */
  note(tryNumber: number, runId: string, spent: Spent): void {
    const runs = this.underWay.get(tryNumber) ?? new Map<string, Spent>();
    runs.set(runId, spent);
    this.underWay.set(tryNumber, runs);
  }

  spentBy(tryNumber: number): Spent {
    return [...(this.underWay.get(tryNumber)?.values() ?? [])].reduce(add, NOTHING);
  }

  end(tryNumber: number): void {
    this.ended = add(this.ended, this.spentBy(tryNumber));
    this.endedTries++;
    this.underWay.delete(tryNumber);
  }

  /** Why nothing more may be spent. */
  get stopReason(): string | undefined {
    const spent = [...this.underWay.keys()].map((number) => this.spentBy(number)).reduce(add, this.ended);
    if (spent.unpricedCalls && this.limits?.max_cost_usd && !this.limits.max_tokens)
      return "A model has no price, so a budget in dollars cannot be kept; set its price, or give a budget in tokens too.";
    return this.reasonAt(spent);
  }

  /** Whether so many tries of the usual size fit at once. Tries that would all be cut off half way go one at a time instead. */
  hasRoomFor(tries: number): boolean {
    if (tries === 1 || !(this.limits?.max_cost_usd || this.limits?.max_tokens)) return true;
    const growth = 1 + tries / this.endedTries;
    return (
      this.endedTries > 0 && !this.reasonAt({ tokens: this.ended.tokens * growth, cost: this.ended.cost * growth })
    );
  }

  private reasonAt({ tokens, cost }: Pick<Spent, "tokens" | "cost">): string | undefined {
    const { max_cost_usd, max_tokens } = this.limits ?? {};
    if (max_cost_usd && cost >= max_cost_usd) {
      const dollars = max_cost_usd.toLocaleString("en-US", {
        style: "currency",
        currency: "USD",
        maximumFractionDigits: 8,
      });
      return `The budget of ${dollars} was used up.`;
    }
    if (max_tokens && tokens >= max_tokens)
      return `The budget of ${max_tokens.toLocaleString("en-US")} tokens was used up.`;
    return undefined;
  }
}
