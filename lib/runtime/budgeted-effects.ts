import type { Effects } from "@/lib/engine/effects";
import type { Message, TaskResult } from "@/lib/protocol/messages";
import type { BudgetTracker } from "./budget-tracker";
import { modelNameOf } from "./pricing";

/** Ends a run that has no journal. It is no `TeamwrightError`, so an agent that works as a tool cannot absorb it. */
export class BudgetReached extends Error {
  constructor(readonly result: TaskResult & { stop_reason: string }) {
    super(result.stop_reason);
  }
}

/**
 * Enforces the limits of a run that has no journal. As in the studio, no call starts and nobody is asked once its
 * budget is spent.
 */
export function budgetedEffects(
  effects: Effects,
  budgetTracker: BudgetTracker,
  onNotice: (text: string) => void,
): Effects {
  const messages: Message[] = [];
  function stopFor(reason: string | undefined): void {
    if (reason) throw new BudgetReached({ messages, stop_reason: reason });
  }
  return {
    ...effects,
    async beginTurn(signal) {
      await effects.beginTurn(signal);
      stopFor(budgetTracker.loopReason);
      budgetTracker.countTurn();
    },
    async callModel(call, signal) {
      stopFor(budgetTracker.stopReason ?? budgetTracker.ceilingReason);
      budgetTracker.countCall();
      const costOf = budgetTracker.hasCostLimit ? await budgetTracker.costFunctionOf(call.client) : undefined;
      const reply = await effects.callModel(call, signal);
      const warning = budgetTracker.count(modelNameOf(call.client), reply.usage, costOf?.(reply));
      if (warning) onNotice(warning);
      return reply;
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
