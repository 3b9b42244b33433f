import { setImmediate as nextTask } from "node:timers/promises";
import type { Database } from "@/db/database";
import { appendEntries, countEntries, type Entry, endRun, listEntries, suspendRun } from "@/db/runs/entries";
import { type Claim, clearCrashes, LeaseLostError, releaseLeases } from "@/db/runs/leases";
import { listAnswers } from "@/db/runs/questions";
import { StorageError } from "@/db/storage-error";
import { toFailure } from "@/lib/base/errors";
import { budgetOf } from "@/lib/config/budget";
import { lacksLimit } from "@/lib/config/ceiling";
import { BudgetTracker } from "@/lib/runtime/budget-tracker";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { Activity } from "../journal/activity";
import { diff } from "../journal/delta";
import { type End, failed, lastEntry, STOPPED } from "../journal/ending";
import { Journal } from "../journal/journal";
import { RequestHistory } from "../journal/request-history";
import { loadSnapshot, type Snapshot } from "../journal/snapshot";
import { retryingDatabase, type StorageRetry } from "../storage-retry";
import { ChunkBuffer } from "./chunk-buffer";
import { crashFailure, isProgress, mostCrashes } from "./crashes";
import { hasOpenToolCall } from "./open-tool-calls";
import { type Checkpoint, runTeam } from "./run-team";
import type { ExecutionServices } from "./services";
import { showTask, stateAfter } from "./unfinished-run";

/** What is rebuilt from the database before the team runs. */
interface RestoredRun {
  journal: Journal;
  /** How many of the journal's entries are from earlier executions. */
  recordedCount: number;
  start: Snapshot | undefined;
  requests: RequestHistory;
  budgetTracker: BudgetTracker;
}

class LimitReached {
  constructor(readonly stopReason: string) {}
}

/** Why the engine was aborted, when nothing went wrong. */
type Interruption = "stop" | "suspend" | "release" | LimitReached;

type Ending = End | "suspend" | "release";

/**
 * Executes a run under one lease: it replays what is recorded, continues live, and then ends, suspends or requeues the
 * run. It retries while the database is unavailable. No call starts before its entry is committed, so nothing new
 * starts meanwhile.
 */
export class Execution {
  private readonly controller = new AbortController();
  private readonly database: Database;
  private readonly activity: Activity;
  private readonly chunks: ChunkBuffer;
  private restored: RestoredRun | undefined;
  private isLive = false;
  private stopRequested: boolean;
  private checkpoint: Checkpoint | undefined;
  /** Set while the run's count of crashes is above zero. */
  private onRecovered: (() => void) | undefined;

  constructor(
    readonly claim: Claim,
    private readonly services: ExecutionServices,
    private readonly withRetry: StorageRetry,
  ) {
    this.database = retryingDatabase(services.database, withRetry);
    this.stopRequested = claim.stopRequested;
    this.chunks = new ChunkBuffer((chunk) => services.bus.publishChunk(claim.lease.runId, chunk));
    this.activity = new Activity({
      onLive: () => this.goLive(this.restored?.budgetTracker.stopReason),
      onTurn: (place) => this.goLive(this.restored?.budgetTracker.loopReason(place)),
      onBlocked: () => {
        const { haltReason } = this.activity;
        this.interrupt(haltReason ? new LimitReached(haltReason) : "suspend");
      },
    });
  }

  /** A run that is still replaying goes on to its first live effect, so that its finished turns are kept. */
  stop(): void {
    this.stopRequested = true;
    if (this.isLive) this.interrupt("stop");
  }

  /** Starts no more calls, and releases the run once no tool call is open, since a user must confirm repeating one. */
  drain(): void {
    this.activity.close();
    const own = this.restored?.journal.entries.slice(this.restored.recordedCount) ?? [];
    if (!hasOpenToolCall(own)) this.release();
  }

  /** Hands the run back to the queue. */
  release(): void {
    this.interrupt("release");
  }

  confirmLease(askedAt: number): void {
    this.chunks.confirm(askedAt);
  }

  abandon(): void {
    this.controller.abort(new LeaseLostError());
  }

  /** Fetches answers for a run that has one branch waiting while another works. It is asked again at each tick. */
  async collectAnswers(): Promise<void> {
    if (this.activity.blockedOn.length)
      this.activity.deliver(await listAnswers(this.services.database, this.claim.lease.runId));
  }

  /** `onRecovered` is called when a run whose process has crashed finishes a step. */
  async execute(onRecovered: () => void): Promise<void> {
    const { lease, input, crashes, startSnapshot } = this.claim;
    if (crashes > mostCrashes()) return this.failUnread();
    if (crashes) this.onRecovered = onRecovered;
    const restored = await this.restore();
    this.restored = restored;
    const ending = await this.services.workspaces.forRun(this.claim, this.database, async (workspace) => {
      const reached = await this.runTeam(restored, workspace).catch((error) => this.endingOf(error));
      if (typeof reached === "object" && reached.status === "stopped") await workspace.closeResources();
      return reached;
    });
    if (typeof ending !== "object" || ending.status !== "completed") {
      if (typeof ending === "object" && startSnapshot !== undefined) showTask(restored.journal, input);
      // The calls that were cut off in other branches have yet to record what they took.
      await nextTask();
    }
    const unstored = await restored.journal.close();
    if (typeof ending === "object") return this.end(ending, restored, unstored);
    if (unstored.length) await this.store(unstored);
    if (ending === "suspend") await suspendRun(this.database, lease, this.activity.blockedOn);
    else await releaseLeases(this.database, [lease.token]);
  }

  private async restore(): Promise<RestoredRun> {
    const { lease, input, origin, startSnapshot } = this.claim;
    const recorded = await listEntries(this.database, lease);
    const start = startSnapshot ? await this.loadSnapshot(startSnapshot) : undefined;
    const inheritedUntil = origin?.inheritedUntil ?? 0;
    const budgetTracker = new BudgetTracker({
      budget: budgetOf(input.team, input.budget),
      lacksLimit: input.lacksLimit ?? lacksLimit(input.team),
      recorded: recorded.slice(inheritedUntil),
      prices: () => this.withRetry(this.services.prices),
    });
    const journal = new Journal({
      recorded,
      inheritedUntil,
      settledUntil: input.earlierTeams?.at(-1)?.until,
      store: (entries) => this.store(entries),
      onFailure: (error) => this.controller.abort(error),
    });
    return {
      journal,
      recordedCount: recorded.length,
      start,
      budgetTracker,
      requests: new RequestHistory(start?.requests, recorded),
    };
  }

  /** The cache of snapshots belongs to the database that all runs share. */
  private loadSnapshot(number?: number): Promise<Snapshot | undefined> {
    return this.withRetry(() => loadSnapshot(this.services.database, this.claim.lease.sessionId, number));
  }

  private async runTeam(
    { journal, start, requests, budgetTracker }: RestoredRun,
    workspace: RunWorkspace,
  ): Promise<Ending> {
    const { lease, input, startSnapshot, crashes } = this.claim;
    if (startSnapshot === undefined) return STOPPED;
    if (crashes >= mostCrashes()) return failed(crashFailure(crashes));
    const { activity, chunks, controller } = this;
    const live = await this.services.openLiveEffects(input, workspace, this.withRetry);
    activity.deliver(await listAnswers(this.database, lease.runId));
    const { seed, clockLag = 0 } = input;
    return runTeam({
      input,
      start,
      context: { journal, requests, budgetTracker, live, activity, seed, clockLag, onChunk: chunks.add },
      signal: controller.signal,
      onCheckpoint: (checkpoint) => {
        this.checkpoint = checkpoint;
      },
    });
  }

  private async store(entries: Entry[]): Promise<void> {
    await appendEntries(this.database, this.claim.lease, entries);
    this.publish(entries);
    if (this.activity.isClosed) this.drain();
    if (!this.onRecovered || !entries.some(isProgress)) return;
    await clearCrashes(this.database, this.claim.lease);
    this.onRecovered();
    this.onRecovered = undefined;
  }

  private async end(end: End, { journal, start, requests }: RestoredRun, unstored: Entry[]): Promise<void> {
    const { lease, origin, input, startSnapshot } = this.claim;
    const run = { input, start, checkpoint: this.checkpoint, entries: journal.entries, error: end.outcome.error };
    const kept =
      startSnapshot === undefined ? undefined : end.status === "completed" ? this.checkpoint : stateAfter(run);
    const isStateSaved = kept !== undefined;
    const entries = [...unstored, lastEntry(end, { seq: journal.entries.length + 1, isStateSaved })];
    // A retry starts from before the run that failed, but its state follows the one which that run left.
    const latest = origin?.kind === "retry" ? await this.loadSnapshot() : start;
    const snapshotDelta =
      kept && diff(latest, { state: kept.state, positions: kept.positions, requests: requests.latest() });
    await endRun(this.database, lease, { ...end, entries, snapshotDelta });
    this.publish(entries);
  }

  /** For a run whose process has crashed even while failing it, so that reading its record may be the cause. */
  private async failUnread(): Promise<void> {
    const { lease, crashes } = this.claim;
    const end = failed(crashFailure(crashes));
    const entries = [
      lastEntry(end, { seq: (await countEntries(this.database, lease.runId)) + 1, isStateSaved: false }),
    ];
    await endRun(this.database, lease, { ...end, entries, snapshotDelta: undefined });
    this.publish(entries);
  }

  /** The commit has shown that this worker holds the lease, and a reply's chunks must not come after the reply. */
  private publish(entries: Entry[]): void {
    this.chunks.flush();
    this.services.bus.publishEntries(this.claim.lease.runId, entries);
  }

  private endingOf(thrown: unknown): Ending {
    const { signal } = this.controller;
    const cause = signal.aborted ? signal.reason : thrown;
    if (cause === "suspend" || cause === "release") return cause;
    if (cause instanceof StorageError) return "release";
    if (cause === "stop") return STOPPED;
    if (cause instanceof LimitReached)
      return { status: "stopped", outcome: { stopReason: cause.stopReason, error: null } };
    return failed(toFailure(cause));
  }

  /** `stopReason` is that of a limit which forbids the next step. */
  private goLive(stopReason: string | undefined): void {
    this.isLive = true;
    if (this.stopRequested) this.interrupt("stop");
    else if (stopReason) this.interrupt(new LimitReached(stopReason));
  }

  private interrupt(reason: Interruption): void {
    this.controller.abort(reason);
  }
}
