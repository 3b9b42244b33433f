import type { Component } from "@/lib/config/component";
import type { Effects } from "@/lib/engine/effects";
import { type Billed, UsageMeter } from "@/lib/models/reply/usage-meter";
import type { CreateResult, Message, TaskResult } from "@/lib/protocol/messages";
import type { BudgetTracker } from "./budget-tracker";
import type { WatchedCall } from "./live-effects";
import { modelNameOf } from "./pricing";

/** Ends a run that has no journal. It is no `TeamwrightError`, so an agent that works as a tool cannot absorb it. */
export class BudgetReached extends Error {
  constructor(readonly result: TaskResult & { stop_reason: string }) {
    super(result.stop_reason);
  }
}

/** What one model call took, whether it was answered, failed or was stopped. */
export type CallUsage = Billed & { cached?: boolean };

export interface BudgetHandlers {
  onNotice(text: string): void;
  onUsage?: ((client: Component, usage: CallUsage) => void) | undefined;
}

/**
 * Enforces the limits of a run that has no journal. As in the studio, no call starts and nobody is asked once its
 * budget is spent.
 */
export function budgetedEffects(
  effects: Effects,
  budgetTracker: BudgetTracker,
  { onNotice, onUsage }: BudgetHandlers,
): Effects {
  const messages: Message[] = [];
  function stopFor(reason: string | undefined): void {
    if (reason) throw new BudgetReached({ messages, stop_reason: reason });
  }
  return {
    ...effects,
    async beginTurn(signal, place) {
      await effects.beginTurn(signal, place);
      stopFor(budgetTracker.loopReason(place));
      budgetTracker.countTurn(place);
    },
    async callModel(call, signal) {
      stopFor(budgetTracker.stopReason ?? budgetTracker.ceilingReason(call));
      budgetTracker.countCall(call);
      const costOf = budgetTracker.hasCostLimit ? await budgetTracker.costFunctionOf(call.client) : undefined;
      const watched = { ...call, meter: new UsageMeter(call.request) } satisfies WatchedCall;
      let reply: CreateResult | undefined;
      try {
        reply = await effects.callModel(watched, signal);
        return reply;
      } finally {
        const usage = watched.meter.read() ?? reply;
        if (usage) onUsage?.(call.client, usage);
        const warning = usage && budgetTracker.count(modelNameOf(call.client), usage, costOf?.(usage));
        if (warning) onNotice(warning);
      }
    },
    async callTool(call, signal) {
      stopFor(budgetTracker.stopReason);
      return effects.callTool(call, signal);
    },
    async askHuman(call, signal) {
      stopFor(budgetTracker.stopReason);
      return effects.askHuman(call, signal);
    },
    emit(key, draft, hidden) {
      const message = effects.emit(key, draft, hidden);
      if (!hidden) messages.push(message);
      return message;
    },
  };
}
