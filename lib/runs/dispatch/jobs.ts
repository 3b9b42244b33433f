import { createPostgresBackend, type PostgresPoolConfig, Queue, Worker } from "bullmq";
import type { Database } from "@/db/database";
import { listReadyRuns, type ReadyFilter } from "@/db/leases";
import { connectionTo, nameOf } from "@/db/postgres/connection";
import { explain } from "@/db/postgres/faults";
import type { RunKey } from "@/db/runs";
import { report } from "../background";

const QUEUE = "runs";
const MOST_OFFERED = 1000;

const WORKER_OPTIONS = {
  // A dead worker's job goes to another after the lock's time and at most two checks.
  lockDuration: 12_000,
  lockRenewTime: 4000,
  stalledInterval: 2000,
  // A run resumes from its journal, however many workers it has outlived.
  maxStalledCount: 1_000_000,
  runRetryDelay: 1000,
};

function connectionFor(url: string, max: number): PostgresPoolConfig {
  return { ...connectionTo(url), max, schema: "teamwright_queue", migrate: true };
}

function createQueue(url: string) {
  const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
  return new Queue(QUEUE, { connection: connectionFor(url, 2), defaultJobOptions }, createPostgresBackend);
}

/** BullMQ on its PostgreSQL backend. A job only names a run, and a run has at most one. */
export class Jobs {
  private readonly queue: ReturnType<typeof createQueue>;
  private readonly offers = new Set<Promise<void>>();

  private constructor(
    private readonly url: string,
    private readonly database: Database,
  ) {
    this.queue = createQueue(url).on("error", this.report);
  }

  static async open(url: string, database: Database): Promise<Jobs> {
    const jobs = new Jobs(url, database);
    await jobs.queue.waitUntilReady();
    return jobs;
  }

  offerSession(sessionId: string): void {
    const offer = this.offer({ among: "ofSession", sessionId, limit: MOST_OFFERED }).finally(() =>
      this.offers.delete(offer),
    );
    this.offers.add(offer);
  }

  offerAll(): Promise<void> {
    return this.offer({ among: "all", limit: MOST_OFFERED });
  }

  /** Closing the consumer takes no more jobs, and waits for those under way. */
  async consume(concurrency: number, execute: (run: RunKey) => Promise<void>): Promise<{ close(): Promise<void> }> {
    const options = { ...WORKER_OPTIONS, connection: connectionFor(this.url, 4), concurrency };
    const worker = new Worker(QUEUE, ({ data }) => execute(data), options, createPostgresBackend);
    // Only once its job is gone can the same run, if it is queued again, be given another.
    worker.on("completed", ({ data }) => this.offerSession(data.sessionId));
    worker.on("failed", (_job, error) => this.report(error)).on("error", this.report);
    await worker.waitUntilReady();
    return worker;
  }

  async close(): Promise<void> {
    await Promise.all(this.offers);
    await this.queue.close();
  }

  /** Gives each ready run a job, unless it has one. A run that has begun goes ahead of those that have not. */
  private async offer(filter: ReadyFilter): Promise<void> {
    try {
      const jobs = (await listReadyRuns(this.database, filter)).map(({ hasBegun, ...run }) => ({
        name: "run",
        data: run,
        opts: { jobId: `run-${run.runId}`, lifo: hasBegun },
      }));
      if (jobs.length) await this.queue.addBulk(jobs);
    } catch (error) {
      this.report(error);
    }
  }

  private readonly report = (error: unknown): void => report(explain(error, nameOf(this.url)));
}
