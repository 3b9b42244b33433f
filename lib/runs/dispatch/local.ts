import type { Database } from "@/db/database";
import { listReadyRuns, type ReadyRun } from "@/db/runs/leases";
import type { RunKey } from "@/db/runs/runs";
import { repeat, report, skipIfUnavailable } from "../background";
import { releaseLeftOvers } from "./claim";
import type { Dispatcher } from "./dispatcher";
import { maxActiveTries } from "./limits";
import type { Worker } from "./worker";

/** How often to look for runs that came through another process, or whose lease has lapsed. */
const POLL_MS = 500;

interface Parts {
  database: Database;
  worker: Worker;
  maxActiveRuns: number;
}

/** On SQLite: this process's own worker takes the oldest runs from the table. */
export class LocalDispatcher implements Dispatcher {
  private stopPolling: (() => Promise<void>) | undefined;
  private filling: Promise<void> = Promise.resolve();
  private isFillPending = false;
  /** The ids of the worker's runs that are tries. */
  private readonly tries = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Until this is called, runs are left to other processes. */
  async start(): Promise<void> {
    // A studio that cannot write still starts, and those leases lapse by themselves.
    await releaseLeftOvers(this.parts.database).catch(skipIfUnavailable);
    this.parts.worker.start(() => this.queued());
    this.stopPolling = repeat(POLL_MS, async () => this.queued());
    this.queued();
  }

  queued(): void {
    if (!this.stopPolling || this.isFillPending) return;
    this.isFillPending = true;
    this.filling = this.filling.then(() => this.fill()).catch(report);
  }

  stopped({ runId }: RunKey): void {
    this.parts.worker.stop(runId);
    this.queued();
  }

  answered({ runId }: RunKey): void {
    this.parts.worker.answered(runId);
    this.queued();
  }

  async countWorkers(): Promise<null> {
    return null;
  }

  async close(): Promise<void> {
    const { stopPolling } = this;
    this.stopPolling = undefined;
    await Promise.all([stopPolling?.(), this.filling, this.parts.worker.close()]);
  }

  private async fill(): Promise<void> {
    const { database, worker, maxActiveRuns } = this.parts;
    this.isFillPending = false;
    const roomForRuns = (): number => maxActiveRuns - (worker.activeCount - this.tries.size);
    const roomForTries = (): number => maxActiveTries(maxActiveRuns) - this.tries.size;
    const limit = Math.max(roomForRuns(), 0) + Math.max(roomForTries(), 0);
    for (const run of limit ? await listReadyRuns(database, { among: "all", limit }) : [])
      if ((run.isTry ? roomForTries() : roomForRuns()) > 0) this.take(run);
    // A run that is only to be ended does not wait for room.
    if (roomForRuns() > 0 && roomForTries() > 0) return;
    for (const run of await listReadyRuns(database, { among: "stopping", limit: maxActiveRuns })) this.take(run);
  }

  private take(run: ReadyRun): void {
    const { worker } = this.parts;
    if (worker.has(run.runId)) return;
    if (run.isTry) this.tries.add(run.runId);
    worker
      .take(run, { seemsAbandoned: false })
      .finally(() => this.tries.delete(run.runId))
      .then(() => this.queued(), report);
  }
}
