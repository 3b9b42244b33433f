import { hostname } from "node:os";
import { claimRun, LeaseLostError, listLeaseTokens, releaseLeases, renewLeases } from "@/db/leases";
import { timeOutQuestions } from "@/db/questions";
import { messageOf, systemCodeOf } from "@/lib/config/errors";
import { Execution, type ExecutionServices } from "./execution";

const LEASE_MS = 15_000;
/** Short enough that a stop which came through another process takes effect within a second. */
const TICK_MS = 500;
const MAX_ACTIVE_RUNS = 256;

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

function report(error: unknown): void {
  if (!(error instanceof LeaseLostError))
    console.error(`A run could not be stored (${messageOf(error)}); it will be tried again.`);
}

/** Takes runs from the database's queue and executes them in this process. */
export class Worker {
  private readonly active = new Map<Execution, Promise<void>>();
  private timer: NodeJS.Timeout | undefined;
  private claiming: Promise<void> = Promise.resolve();
  private isClosed = false;

  constructor(private readonly services: ExecutionServices) {}

  /** Runs that a dead process left behind go on at once, without waiting for their leases to run out. */
  async start(): Promise<void> {
    const { database } = this.services;
    await releaseLeases(database, (await listLeaseTokens(database)).filter(isLeftOver));
    this.timer = setInterval(() => this.tick().catch(report), TICK_MS);
    this.wake();
  }

  /** Looks for runs to take. */
  wake(): void {
    this.claiming = this.claiming.then(() => this.claimAll()).catch(report);
  }

  /** The stop is stored already; this spares it the wait for the next tick. */
  stop(runId: string): void {
    this.executionOf(runId)?.stop();
    this.wake();
  }

  async answered(runId: string): Promise<void> {
    await this.executionOf(runId)?.collectAnswers();
    this.wake();
  }

  /** Hands every run back to the queue, from which the next start takes it. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.claiming;
    for (const execution of this.active.keys()) execution.release();
    await Promise.all(this.active.values());
  }

  private executionOf(runId: string): Execution | undefined {
    return [...this.active.keys()].findLast(({ claim }) => claim.lease.runId === runId);
  }

  private async claimAll(): Promise<void> {
    while (!this.isClosed && this.active.size < MAX_ACTIVE_RUNS) {
      const claim = await claimRun(this.services.database, NAME, Date.now() + LEASE_MS);
      if (!claim) return;
      const execution = new Execution(claim, this.services);
      const done = execution
        .execute()
        .catch(report)
        .finally(() => {
          this.active.delete(execution);
          if (!this.executionOf(claim.lease.runId)) this.services.hub.forget(claim.lease.runId);
          this.wake();
        });
      this.active.set(execution, done);
    }
  }

  /** Keeps the leases, and picks up the stops, answers and runs that came through another process. */
  private async tick(): Promise<void> {
    const { database } = this.services;
    await timeOutQuestions(database, Date.now());
    const executions = [...this.active.keys()];
    const tokens = executions.map(({ claim }) => claim.lease.token);
    const held = tokens.length ? await renewLeases(database, tokens, Date.now() + LEASE_MS) : [];
    for (const execution of executions) {
      const lease = held.find(({ token }) => token === execution.claim.lease.token);
      if (!lease) execution.abandon();
      else if (lease.stopRequested) execution.stop();
      else await execution.collectAnswers();
    }
    this.wake();
  }
}
