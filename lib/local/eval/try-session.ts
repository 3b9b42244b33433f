import { existsSync } from "node:fs";
import { TeamwrightError, toFailure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { Runner } from "@/lib/engine/runner";
import { finishedRun } from "@/lib/evals/finished-run";
import type { AnswerQuestion, FinishedRun } from "@/lib/evals/try-host";
import type { Message, Task } from "@/lib/protocol/messages";
import type { StoredEvent, TraceEvent } from "@/lib/protocol/run-events";
import { BudgetTracker } from "@/lib/runtime/budget-tracker";
import { BudgetReached, budgetedEffects } from "@/lib/runtime/budgeted-effects";
import { type DirectHandlers, directEffects } from "@/lib/runtime/direct-effects";
import { timestamp } from "@/lib/runtime/ids-and-times";
import type { Protector } from "@/lib/runtime/protector";
import { recordingEffects } from "./recording-effects";
import type { ReadyTeam, TryRuntime } from "./try-runtime";

type End = Pick<Extract<TraceEvent, { type: "RunFinished" }>, "status" | "stop_reason" | "error">;

/** Ends a run at a question that nobody answers. It is no `TeamwrightError`, so no agent can absorb it. */
class LeftUnanswered extends Error {}

function endOf(error: unknown): End {
  if (error instanceof LeftUnanswered) return { status: "stopped", stop_reason: null, error: null };
  if (error instanceof BudgetReached) return { status: "stopped", stop_reason: error.result.stop_reason, error: null };
  return { status: "failed", stop_reason: null, error: toFailure(error) };
}

/** One conversation with a fresh team, in a work folder of its own. Nothing of it is stored. */
export class TrySession {
  readonly runner: Runner;
  private readonly opened;

  constructor(
    private readonly runtime: TryRuntime,
    private readonly ready: ReadyTeam,
    private readonly protector: Protector,
    private readonly signal: AbortSignal,
    private readonly inputs?: JsonObject,
  ) {
    this.runner = new Runner(ready.team);
    this.opened = runtime.open(ready);
  }

  /** It throws only once the evaluation has been stopped. */
  async run(task: Task, answerQuestion?: AnswerQuestion): Promise<FinishedRun> {
    const { runtime, ready, signal, inputs } = this;
    const { onRetry } = runtime.options;
    const events: StoredEvent[] = [];
    const said: Message[] = [];
    const calls: Promise<TraceEvent>[] = [];
    let waitedMs = 0;
    const handlers: DirectHandlers = {
      onMessage: (message) => message.type === "ModelClientStreamingChunkEvent" || said.push(message),
      onNotice: (text, retry) => retry && onRetry(text),
      async askHuman() {
        const askedAt = performance.now();
        const content = await answerQuestion?.([...said]);
        waitedMs += performance.now() - askedAt;
        if (content === undefined) throw new LeftUnanswered();
        return { content };
      },
    };
    const tracker = new BudgetTracker({ ...ready.limits, recorded: [], prices: runtime.prices });
    const budgeted = budgetedEffects(directEffects(this.opened.live, handlers), tracker, {
      onNotice: handlers.onNotice,
      onUsage(client, call) {
        const event = {
          type: "ModelCallFinished",
          call: String(calls.length),
          usage: call.usage,
          at: timestamp(),
        } as const;
        calls.push(runtime.costOf(client, call).then((cost) => ({ ...event, cost })));
      },
    });
    const effects = this.protector.wrap(recordingEffects(budgeted, events));
    const startedAt = performance.now();
    const end = await this.runner
      .run({ task, inputs, time: timestamp(), effects, signal })
      .then(({ stop_reason }): End => ({ status: "completed", stop_reason, error: null }), endOf);
    const seconds = Math.max(performance.now() - startedAt - waitedMs, 0) / 1000;
    if (signal.aborted) throw new TeamwrightError("run_stopped", "The evaluation was stopped.");
    const finished = { type: "RunFinished", ...end, state_saved: false, at: timestamp() } as const;
    return finishedRun({
      team: ready.team,
      task,
      events: [...events, ...(await Promise.all(calls)), finished],
      seconds,
    });
  }

  async close(): Promise<void> {
    const { workspace } = this.opened;
    await workspace.end();
    if (existsSync(workspace.home)) await workspace.remove();
  }
}
