import type { TokenDetails, Usage } from "./messages";
import type { StoredEvent } from "./run-events";

/** What some model calls took. */
export interface Spending extends Usage {
  /** Absent when no call had cached or thinking tokens. */
  token_details?: TokenDetails;
  calls: number;
  /** US dollars, for the calls whose price is known. Absent when there were calls and none of them has a price. */
  cost?: number;
  unpriced_calls: number;
  /** The calls whose tokens and cost are estimates. Absent when there are none. */
  estimated_calls?: number;
}

const DETAILS = ["cache_read_tokens", "cache_write_tokens", "reasoning_tokens"] as const;

/** A count of 0 is left out. */
export function sumOfDetails(all: (TokenDetails | undefined)[]): TokenDetails {
  const sums = DETAILS.map((name) => [name, all.reduce((sum, details) => sum + (details?.[name] ?? 0), 0)]);
  return Object.fromEntries(sums.filter(([, sum]) => sum));
}

/** Such as "95,000 cached", for each count that is not 0. */
export function describeDetails(details: TokenDetails = {}): Record<"prompt" | "completion", string[]> {
  const phrase = (tokens: number | undefined, words: string): string[] =>
    tokens ? [`${tokens.toLocaleString("en-US")} ${words}`] : [];
  return {
    prompt: [...phrase(details.cache_read_tokens, "cached"), ...phrase(details.cache_write_tokens, "written to cache")],
    completion: phrase(details.reasoning_tokens, "thinking"),
  };
}

export function spendingOf(events: (StoredEvent | null)[]): Spending {
  const total: Spending = { prompt_tokens: 0, completion_tokens: 0, calls: 0, unpriced_calls: 0 };
  let cost = 0;
  for (const event of events) {
    if (event?.type !== "ModelCallFinished" || !event.usage) continue;
    total.prompt_tokens += event.usage.prompt_tokens;
    total.completion_tokens += event.usage.completion_tokens;
    total.calls++;
    if (event.estimated) total.estimated_calls = (total.estimated_calls ?? 0) + 1;
    if (event.cost === undefined) total.unpriced_calls++;
    else cost += event.cost;
  }
  const details = sumOfDetails(events.map((event) => (event?.type === "ModelCallFinished" ? event.token_details : {})));
  if (Object.keys(details).length) total.token_details = details;
  return total.calls && total.unpriced_calls === total.calls ? total : { ...total, cost };
}
