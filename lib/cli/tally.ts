import type { Component } from "@/lib/config/component";
import type { CreateResult } from "@/lib/config/messages";
import { storedPrices } from "@/lib/local/stored";

function describeCost(costs: (number | undefined)[]): string {
  const known = costs.filter((cost) => cost !== undefined);
  if (known.length < costs.length && !known.some(Boolean)) return "cost unknown";
  const total = known.reduce((sum, cost) => sum + cost, 0);
  const dollars = total.toLocaleString("en-US", {
    style: "currency",
    currency: "USD",
    maximumSignificantDigits: total < 1 ? 2 : undefined,
  });
  return known.length < costs.length ? `at least ${dollars}` : dollars;
}

/** What a run on the command line took. */
export class Tally {
  private readonly started = performance.now();
  private readonly replies: [client: Component, reply: CreateResult][] = [];

  add(client: Component, reply: CreateResult): void {
    this.replies.push([client, reply]);
  }

  async describe(appdir: string): Promise<string> {
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const tokens = this.replies.reduce((sum, [, { usage }]) => sum + usage.prompt_tokens + usage.completion_tokens, 0);
    const [{ tariffOf }, prices] = await Promise.all([import("@/lib/runs/pricing"), storedPrices(appdir)]);
    const costs = await Promise.all(
      this.replies.map(async ([client, reply]) => (await tariffOf(client, prices))(reply)),
    );
    return `${tokens.toLocaleString("en-US")} tokens · ${describeCost(costs)} · ${seconds} s`;
  }
}
