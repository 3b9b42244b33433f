import { setMaxListeners } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { findEvaluation, findPlan, listVerdicts, readPinnedCases, requestStop } from "@/db/evals/evaluations";
import { type EvaluationLease, endEvaluation, eraseEvaluation, releaseLease, renewLease } from "@/db/evals/leases";
import { listSpentUnderWay, listUnendedRuns, recordTry, setSpent } from "@/db/evals/tries";
import { LeaseLostError } from "@/db/runs/leases";
import { isTeamwrightError, messageOf } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import type { TryResult } from "@/lib/config/evals/try-result";
import { NOT_RUN, tryNumber } from "@/lib/config/evals/verdict-letters";
import { uncheckedTry } from "@/lib/evals/grade";
import { playTry } from "@/lib/evals/play-try";
import { repeat, report } from "@/lib/runs/background";
import { LEASE_MS } from "@/lib/runs/dispatch/claim";
import { EvaluationBudget } from "./evaluation-budget";
import type { EvaluationParts } from "./evaluation-parts";
import type { Plan } from "./plan";
import { countsOf, totalTriesOf } from "./progress";
import { type Drive, StoredHost, type TryToPlay } from "./stored-host";

const RENEWAL_MS = 1000;
const RETRY_MS = 500;
const CASES_PER_READ = 50;

/** Takes one evaluation to its end, or removes it, while this process holds its lease. */
export class Driver {
  private readonly stopping = new AbortController();
  private readonly leaving = new AbortController();
  private readonly closing = new AbortController();

  constructor(
    private readonly parts: EvaluationParts,
    private readonly lease: EvaluationLease,
  ) {
    setMaxListeners(0, this.stopping.signal, this.leaving.signal);
  }

  async run(): Promise<void> {
    const { database, sessions } = this.parts;
    const closed = this.closing.signal;
    const stopRenewing = repeat(RENEWAL_MS, () => this.renew());
    try {
      await this.renew();
      const totalTries = await this.playAll();
      if (closed.aborted || (await endEvaluation(database, this.lease, totalTries)) !== "deleting") return;
      await this.stopRuns();
      await sessions.deleteTries(this.lease.id, closed);
      if (!closed.aborted) await eraseEvaluation(database, this.lease);
    } finally {
      await stopRenewing();
      await releaseLease(database, this.lease);
    }
  }

  /** It also finds out whether a caller has stopped or deleted the evaluation. */
  async renew(): Promise<void> {
    const status = await renewLease(this.parts.database, this.lease, Date.now() + LEASE_MS);
    if (status === "stopping") this.stopping.abort();
    else if (status !== "running") this.leaving.abort();
  }

  /** The runs under way go on, and the next driver finds them. */
  close(): void {
    this.closing.abort();
    this.leaving.abort();
  }

  private get isOver(): boolean {
    return this.stopping.signal.aborted || this.leaving.signal.aborted;
  }

  /** The reason is stored first, so that no later driver takes a run that was cut off for a failed one. */
  private async stop(reason: string | undefined): Promise<void> {
    if (!reason || this.isOver) return;
    await requestStop(this.parts.database, this.lease.id, reason);
    this.stopping.abort();
  }

  private async stopRuns(): Promise<void> {
    for (const { id } of await listUnendedRuns(this.parts.database, this.lease.id)) await this.parts.runs.stop(id);
  }

  /** Returns how many tries the evaluation has. */
  private async playAll(): Promise<number> {
    const { parts, lease } = this;
    const [evaluation, plan] = [
      await findEvaluation(parts.database, lease.id),
      await findPlan<Plan>(parts.database, lease.id),
    ];
    if (!evaluation || !plan) throw new LeaseLostError();
    const budget = new EvaluationBudget(evaluation.outline.request.budget, evaluation, evaluation.finishedTries);
    for (const run of await listSpentUnderWay(parts.database, lease.id)) budget.note(run.tryNumber, run.runId, run);
    const drive: Drive = {
      parts,
      evaluation,
      plan,
      lease,
      stopped: this.stopping.signal,
      left: this.leaving.signal,
      noteSpending: (number, runId, { prompt_tokens, completion_tokens, cost = 0, unpriced_calls }) => {
        budget.note(number, runId, { tokens: prompt_tokens + completion_tokens, cost, unpricedCalls: unpriced_calls });
        return this.stop(budget.stopReason);
      },
    };
    const window = limitSetting("TEAMWRIGHT_PARALLEL_TRIES");
    const playing = new Set<Promise<void>>();
    try {
      for await (const next of this.triesToPlay(drive)) {
        while (playing.size >= window || !budget.hasRoomFor(playing.size + 1)) await Promise.race(playing);
        await this.stop(budget.stopReason);
        if (this.isOver) break;
        const played: Promise<void> = this.play(drive, budget, next).finally(() => playing.delete(played));
        playing.add(played);
      }
    } finally {
      await Promise.all(playing);
    }
    if (this.stopping.signal.aborted && !this.leaving.signal.aborted) {
      await this.stopRuns();
      await setSpent(parts.database, lease);
    }
    return totalTriesOf(evaluation.outline);
  }

  /** Case by case, so that an evaluation that ends early has whole pairs. */
  private async *triesToPlay({
    parts: { database },
    evaluation: { id, outline },
    plan,
  }: Drive): AsyncGenerator<TryToPlay> {
    const counts = countsOf(outline);
    const letters = this.isOver ? [] : await listVerdicts(database, id);
    for (let first = 0; first < letters.length; first += CASES_PER_READ) {
      if (
        !letters
          .slice(first, first + CASES_PER_READ)
          .join("")
          .includes(NOT_RUN)
      )
        continue;
      const cases = await readPinnedCases(database, id, { first, limit: CASES_PER_READ, hasState: true });
      for (const [offset, { case: testCase }] of cases.entries())
        for (const [at, version] of plan.versions.entries())
          for (let repeat = 0; repeat < counts.repeats; repeat++) {
            if (letters[first + offset]?.[at * counts.repeats + repeat] !== NOT_RUN) continue;
            yield { number: tryNumber({ case: first + offset, version: at, repeat }, counts), testCase, version };
          }
    }
  }

  /** It never throws. After a fault that can clear, the try is played again. */
  private async play(drive: Drive, budget: EvaluationBudget, next: TryToPlay): Promise<void> {
    const { parts, evaluation, lease } = drive;
    const { number } = next;
    while (!this.isOver) {
      try {
        const result = await this.resultOf(drive, next);
        if (result.verdict === "error" && (await parts.teams.findStored(evaluation.teamId))?.deletedAt)
          return await this.stop("The team was deleted.");
        const counts = countsOf(evaluation.outline);
        await recordTry(parts.database, lease, { number, counts, result, spent: budget.spentBy(number) });
        return budget.end(number);
      } catch (error) {
        if (error instanceof LeaseLostError) return this.leaving.abort();
        if (isTeamwrightError(error) && error.code === "run_stopped") await this.renew().catch(report);
        else report(error);
        if (!this.isOver) await pause(RETRY_MS);
      }
    }
  }

  private resultOf(drive: Drive, next: TryToPlay): Promise<TryResult> {
    return playTry(next.testCase, new StoredHost(drive, next), { judge: drive.plan.judge }).catch((error: unknown) => {
      if (isTeamwrightError(error)) throw error;
      console.error(error);
      return uncheckedTry("error", messageOf(error));
    });
  }
}
