import { setMaxListeners } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { LeaseLostError, releaseLeases, renewLeases } from "@/db/runs/leases";
import { answerQuestion, listOverdueQuestions } from "@/db/runs/questions";
import type { RunKey } from "@/db/runs/runs";
import { StorageError } from "@/db/storage-error";
import { repeat, report } from "../background";
import { isSuspect } from "../execution/crashes";
import { Execution } from "../execution/execution";
import type { ExecutionServices } from "../execution/services";
import { retryStorageUntil } from "../storage-retry";
import { claim, LEASE_MS, type Offer } from "./claim";

/** Short enough that a stop which came through another process takes effect within a second. */
const TICK_MS = 500;
/** How long a worker that is closing waits for its tool calls, and for a database that is unavailable. */
const GRACE_MS = 3000;

/** Executes the runs that a dispatcher gives it, and keeps their leases. */
export class Worker {
  /** By run, from before its claim until it has left. */
  private readonly taken = new Map<string, Promise<void>>();
  private readonly executions = new Map<string, Execution>();
  private readonly stopRetrying = new AbortController();
  private stopTicking: (() => Promise<void>) | undefined;
  private isRenewalFailing = false;
  /** The one run here that may have crashed earlier processes, and has not finished a step since. */
  private suspect: string | undefined;
  private isClosed = false;

  constructor(private readonly services: ExecutionServices) {
    setMaxListeners(0, this.stopRetrying.signal);
  }

  get activeCount(): number {
    return this.taken.size;
  }

  /** `onQueued` is called for a session whose run is queued again because a question timed out. */
  start(onQueued: (sessionId: string) => void): void {
    this.stopTicking = repeat(TICK_MS, async () => {
      await this.keepLeases();
      for (const question of await listOverdueQuestions(this.services.database)) {
        await answerQuestion(this.services.database, question, { timedOut: true });
        onQueued(question.sessionId);
      }
    });
  }

  has(runId: string): boolean {
    return this.taken.has(runId);
  }

  /** Claims the run if it is ready, and settles when it has left this process. */
  take(run: RunKey, offer: Offer): Promise<void> {
    const done =
      this.taken.get(run.runId) ??
      this.execute(run, offer).finally(() => {
        this.taken.delete(run.runId);
        this.clearSuspect(run.runId);
      });
    this.taken.set(run.runId, done);
    return done;
  }

  /** The stop is stored already; this applies it before the next tick. */
  stop(runId: string): void {
    this.executions.get(runId)?.stop();
  }

  answered(runId: string): void {
    this.executions.get(runId)?.collectAnswers().catch(report);
  }

  /** Hands every run back to the queue. */
  async close(): Promise<void> {
    this.isClosed = true;
    const graceTimer = setTimeout(() => {
      for (const execution of this.executions.values()) execution.release();
      this.stopRetrying.abort();
    }, GRACE_MS);
    for (const execution of this.executions.values()) execution.drain();
    await Promise.allSettled(this.taken.values());
    clearTimeout(graceTimer);
    this.stopRetrying.abort();
    await this.stopTicking?.();
  }

  private async execute(run: RunKey, offer: Offer): Promise<void> {
    const { database, bus } = this.services;
    const withRetry = retryStorageUntil(this.stopRetrying.signal, (fault) =>
      bus.publishStall(run.runId, fault?.message ?? null),
    );
    let isPutOff = false;
    const accepts = (crashes: number): boolean => {
      if (!isSuspect(crashes)) return true;
      this.suspect ??= run.runId;
      isPutOff = this.suspect !== run.runId;
      return !isPutOff;
    };
    const claimed = await withRetry(async () =>
      this.isClosed ? undefined : claim(database, run, { ...offer, accepts }),
    );
    // A run that is still in the queue is offered again as soon as this returns.
    if (!claimed) return isPutOff ? pause(TICK_MS) : undefined;
    if (this.isClosed) return releaseLeases(database, [claimed.lease.token]);
    const execution = new Execution(claimed, this.services, withRetry);
    this.executions.set(run.runId, execution);
    try {
      await execution.execute(() => this.clearSuspect(run.runId));
    } catch (error) {
      // The run has gone on without us, or has ended by a commit whose answer was lost.
      if (!(error instanceof LeaseLostError)) throw error;
    } finally {
      this.executions.delete(run.runId);
      bus.forget(run.runId);
    }
  }

  private clearSuspect(runId: string): void {
    if (this.suspect === runId) this.suspect = undefined;
  }

  /** Also picks up the stops and answers whose notification was lost. */
  private async keepLeases(): Promise<void> {
    const executions = [...this.executions.values()];
    if (!executions.length) return;
    const [tokens, askedAt] = [executions.map(({ claim }) => claim.lease.token), Date.now()];
    const held = await renewLeases(this.services.database, tokens, askedAt + LEASE_MS).catch((error: unknown) => {
      if (error instanceof StorageError) this.publishRenewalFault(error.message);
      throw error;
    });
    if (this.isRenewalFailing) this.publishRenewalFault(null);
    const leases = new Map(held.map((lease) => [lease.token, lease]));
    for (const execution of executions) {
      const lease = leases.get(execution.claim.lease.token);
      if (lease) execution.confirmLease(askedAt);
      if (!lease) execution.abandon();
      else if (lease.stopRequested) execution.stop();
      else await execution.collectAnswers();
    }
  }

  /** A run in the middle of a long call has nothing to store yet, but its chunks stop with the renewals. */
  private publishRenewalFault(reason: string | null): void {
    this.isRenewalFailing = reason !== null;
    for (const runId of this.executions.keys()) this.services.bus.publishStall(runId, reason);
  }
}
