import type { Component } from "@/lib/config/component";
import { storedPrices } from "@/lib/local/stored";
import { describeDetails, sumOfDetails } from "@/lib/protocol/spending";
import type { CallUsage } from "@/lib/runtime/budgeted-effects";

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
export class UsageSummary {
  private readonly started = performance.now();
  private readonly replies: [client: Component, reply: CallUsage][] = [];

  add(client: Component, reply: CallUsage): void {
    this.replies.push([client, reply]);
  }

  async describe(appdir: string): Promise<string> {
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const tokens = this.replies.reduce((sum, [, { usage }]) => sum + usage.prompt_tokens + usage.completion_tokens, 0);
    const [{ costFunctionOf }, prices] = await Promise.all([import("@/lib/runtime/pricing"), storedPrices(appdir)]);
    const costs = await Promise.all(
      this.replies.map(async ([client, reply]) => (await costFunctionOf(client, prices))(reply)),
    );
    const { prompt, completion } = describeDetails(sumOfDetails(this.replies.map(([, reply]) => reply.token_details)));
    const estimate = this.replies.some(([, { estimated }]) => estimated) ? ["estimated"] : [];
    const details = [...estimate, ...prompt, ...completion].join(", ");
    return `${tokens.toLocaleString("en-US")} tokens${details && ` (${details})`} · ${describeCost(costs)} · ${seconds} s`;
  }
}
