import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";

export const turnCountsSchema = z.record(z.string(), z.int().min(0)).default({});

/** How many turns each member has taken, for rules that count. */
export class TurnCounts {
  private counts = new Map<string, number>();

  of(name: string): number {
    return this.counts.get(name) ?? 0;
  }

  add(name: string): void {
    this.counts.set(name, this.of(name) + 1);
  }

  save(): JsonObject {
    return Object.fromEntries(this.counts);
  }

  load(saved: Record<string, number>): void {
    this.counts = new Map(Object.entries(saved));
  }

  reset(): void {
    this.counts.clear();
  }
}
