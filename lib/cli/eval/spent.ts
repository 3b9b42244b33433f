import { counted, dollars } from "@/lib/config/evals/describe-check";

/** What all the model calls of an evaluation took, with the judge's. */
export class Spent {
  private cost = 0;
  private tokens = 0;
  private calls = 0;
  private unpriced = 0;

  constructor(private readonly budget: number | undefined) {}

  add(tokens: number, cost: number | undefined): void {
    this.tokens += tokens;
    this.cost += cost ?? 0;
    this.calls++;
    if (cost === undefined) this.unpriced++;
  }

  /** Why no further try may start. */
  get stopReason(): string | undefined {
    if (this.budget === undefined) return undefined;
    if (this.unpriced) return "A model's price is unknown, so --max-cost cannot be kept; set its price in the studio.";
    return this.cost >= this.budget ? `The budget of ${dollars(this.budget)} was used up.` : undefined;
  }

  describe(): string {
    const cost = `${this.unpriced ? "at least " : ""}${dollars(this.cost)}`;
    return `${counted(this.tokens, "token")} · ${this.unpriced && this.unpriced === this.calls ? "cost unknown" : cost}`;
  }
}
