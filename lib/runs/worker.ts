import { hostname } from "node:os";
import { claimRun, listLeaseTokens, releaseLeases, renewLeases } from "@/db/leases";
import { answerQuestion, listOverdueQuestions } from "@/db/questions";
import type { RunKey } from "@/db/runs";
import { systemCodeOf } from "@/lib/config/errors";
import { repeat, report } from "./background";
import { Execution, type ExecutionServices } from "./execution";

const LEASE_MS = 15_000;
/** Short enough that a stop which came through another process takes effect within a second. */
const TICK_MS = 500;

const NAME = `${process.pid}@${hostname()}`;

/** Whether the lease belongs to an earlier process on this machine. It may have had our own process id. */
function isLeftOver(token: string): boolean {
  const [, pid, host] = /^(\d+)@(.*) \w+$/.exec(token) ?? [];
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return Number(pid) === process.pid;
  } catch (error) {
    return systemCodeOf(error) === "ESRCH";
  }
}

/** Executes the runs that a dispatcher gives it, and keeps their leases. */
export class Worker {
  /** By run, from before its claim until it has left. */
  private readonly taken = new Map<string, Promise<void>>();
  private readonly executions = new Map<string, Execution>();
  private stopTicking: (() => Promise<void>) | undefined;
  private isClosed = false;

  constructor(private readonly services: ExecutionServices) {}

  get activeCount(): number {
    return this.taken.size;
  }

  /** `onQueued` hears of a session whose run is queued again because a question timed out. */
  start(onQueued: (sessionId: string) => void): void {
    this.stopTicking = repeat(TICK_MS, async () => {
      await this.keepLeases();
      for (const question of await listOverdueQuestions(this.services.database)) {
        await answerQuestion(this.services.database, question, { timedOut: true });
        onQueued(question.sessionId);
      }
    });
  }

  /** Queues the runs that a dead process on this machine left behind, without waiting for their leases to lapse. */
  async releaseLeftOvers(): Promise<void> {
    const { database } = this.services;
    await releaseLeases(database, (await listLeaseTokens(database)).filter(isLeftOver));
  }

  has(runId: string): boolean {
    return this.taken.has(runId);
  }

  /** Claims the run if it is ready, and settles when it has left this process. */
  take(run: RunKey, { overrules }: { overrules: boolean }): Promise<void> {
    const done = this.taken.get(run.runId) ?? this.execute(run, overrules).finally(() => this.taken.delete(run.runId));
    this.taken.set(run.runId, done);
    return done;
  }

  /** The stop is stored already; this spares it the wait for the next tick. */
  stop(runId: string): void {
    this.executions.get(runId)?.stop();
  }

  answered(runId: string): void {
    this.executions.get(runId)?.collectAnswers().catch(report);
  }

  /** Hands every run back to the queue. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const execution of this.executions.values()) execution.release();
    await Promise.allSettled(this.taken.values());
    await this.stopTicking?.();
  }

  private async execute(run: RunKey, overrules: boolean): Promise<void> {
    const { database, hub } = this.services;
    if (this.isClosed) return;
    const claim = await claimRun(database, run, { worker: NAME, until: Date.now() + LEASE_MS, overrules });
    if (!claim) return;
    if (this.isClosed) return releaseLeases(database, [claim.lease.token]);
    const execution = new Execution(claim, this.services);
    this.executions.set(run.runId, execution);
    hub.forget(run.runId); // A worker that died may have left half a reply with the web processes.
    try {
      await execution.execute();
    } finally {
      this.executions.delete(run.runId);
      hub.forget(run.runId);
    }
  }

  /** Also picks up the stops and answers of which no word has come. */
  private async keepLeases(): Promise<void> {
    const executions = [...this.executions.values()];
    if (!executions.length) return;
    const tokens = executions.map(({ claim }) => claim.lease.token);
    const held = await renewLeases(this.services.database, tokens, Date.now() + LEASE_MS);
    const leases = new Map(held.map((lease) => [lease.token, lease]));
    for (const execution of executions) {
      const lease = leases.get(execution.claim.lease.token);
      if (!lease) execution.abandon();
      else if (lease.stopRequested) execution.stop();
      else await execution.collectAnswers();
    }
  }
}
