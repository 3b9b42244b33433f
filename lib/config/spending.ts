import type { Usage } from "./messages";
import type { StoredEvent } from "./run-events";

/** What some model calls took. */
export interface Spending extends Usage {
  calls: number;
  /** US dollars, for the calls whose price is known. Absent when there were calls and none of them has a price. */
  cost?: number;
  unpriced_calls: number;
}

export function spendingOf(events: (StoredEvent | null)[]): Spending {
  const total = { prompt_tokens: 0, completion_tokens: 0, calls: 0, unpriced_calls: 0 };
  let cost = 0;
  for (const event of events) {
    if (event?.type !== "ModelCallFinished" || !event.usage) continue;
    total.prompt_tokens += event.usage.prompt_tokens;
    total.completion_tokens += event.usage.completion_tokens;
    total.calls++;
    if (event.cost === undefined) total.unpriced_calls++;
    else cost += event.cost;
  }
  return total.calls && total.unpriced_calls === total.calls ? total : { ...total, cost };
}
