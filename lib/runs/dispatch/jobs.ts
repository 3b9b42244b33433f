import { setTimeout as pause } from "node:timers/promises";
import {
  createPostgresBackend,
  type Job,
  type JobProgress,
  type PostgresConnectionOptions,
  type PostgresPoolConfig,
  type PostgresQueueBackend,
  Queue,
  Worker,
} from "bullmq";
import type { Database } from "@/db/database";
import { connectionTo, nameOf } from "@/db/postgres/connection";
import { explain } from "@/db/postgres/faults";
import { listReadyRuns, type ReadyFilter, type ReadyRun } from "@/db/runs/leases";
import type { RunKey } from "@/db/runs/runs";
import { messageOf } from "@/lib/base/errors";
import { report } from "../background";
import type { Offer } from "./claim";
import { maxActiveTries } from "./limits";

/** A run that is only to be ended has a queue of its own, so that it does not wait for a free slot. So have tries. */
const QUEUE_NAMES = ["runs", "stops", "tries"] as const;

type QueueName = (typeof QUEUE_NAMES)[number];

function queueOf({ stopRequested, isTry }: ReadyRun): QueueName {
  if (stopRequested) return "stops";
  return isTry ? "tries" : "runs";
}

type Execute = (run: RunKey, offer: Offer) => Promise<void>;

const RETRY_MS = 500;
const STOPS_AT_ONCE = 8;
const MOST_OFFERED = 1000;

/**
 * BullMQ says this of a job that ended during a renewal, or that was handed out again. The lease makes both harmless.
 */
const LOST_LOCK = /^(could not renew lock|missing lock|lock mismatch|missing key for job)/i;

const WORKER_OPTIONS = {
  // A dead worker's job goes to another after the lock's time and at most two checks.
  lockDuration: 12_000,
  lockRenewTime: 4000,
  stalledInterval: 2000,
  // A run resumes from its journal, however many workers it has outlived.
  maxStalledCount: 1_000_000,
  runRetryDelay: RETRY_MS,
};

function connectionFor(url: string, name: QueueName): PostgresPoolConfig {
  return { ...connectionTo(url), max: name === "runs" ? 3 : 1, schema: "teamwright_queue", migrate: true };
}

function createQueue(url: string, name: QueueName) {
  const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
  return new Queue(name, { connection: connectionFor(url, name), defaultJobOptions }, createPostgresBackend);
}

/** A run that has begun goes ahead of those that have not. */
function jobFor({ runId, sessionId, hasBegun }: ReadyRun) {
  return { name: "run", data: { runId, sessionId }, opts: { jobId: `run-${runId}`, lifo: hasBegun } };
}

/**
 * BullMQ hands a job out again when its worker stops responding, and a run whose lease has lapsed is given a new one.
 */
function offerIn({ stalledCounter, opts }: Pick<Job, "stalledCounter" | "opts">): Offer {
  return { seemsAbandoned: stalledCounter > 0 || opts.lifo === true };
}

/** BullMQ pauses only after a refused connection. It would flood a server that is starting up, or is full. */
class Consumer extends Worker<RunKey, void, string, PostgresQueueBackend, JobProgress, PostgresConnectionOptions> {
  protected override moveToActive(token: string, name?: string) {
    return super.moveToActive(token, name).catch(async (error: unknown) => {
      await pause(RETRY_MS);
      throw error;
    });
  }
}

/** BullMQ on its PostgreSQL backend. A job only names a run, and a run has at most one in a queue. */
export class Jobs {
  private readonly queues: ReturnType<typeof createQueue>[];
  private readonly offers = new Set<Promise<void>>();

  private constructor(
    private readonly url: string,
    private readonly database: Database,
  ) {
    this.queues = QUEUE_NAMES.map((name) => createQueue(url, name).on("error", this.report));
  }

  static async open(url: string, database: Database): Promise<Jobs> {
    const jobs = new Jobs(url, database);
    await Promise.all(jobs.queues.map((queue) => queue.waitUntilReady())).catch((error: unknown) => {
      throw explain(error, nameOf(url));
    });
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
  async consume(runsAtOnce: number, execute: Execute): Promise<{ close(): Promise<unknown> }> {
    const startWorker = (name: QueueName, concurrency: number) => {
      const options = { ...WORKER_OPTIONS, connection: connectionFor(this.url, name), concurrency };
      const worker = new Consumer(name, (job) => execute(job.data, offerIn(job)), options, createPostgresBackend);
      // Only once its job is gone can the same run, if it is queued again, be given another.
      worker.on("completed", ({ data }) => this.offerSession(data.sessionId));
      return worker.on("failed", (_job, error) => this.report(error)).on("error", this.report);
    };
    const workers = [
      startWorker("runs", runsAtOnce),
      startWorker("stops", STOPS_AT_ONCE),
      startWorker("tries", maxActiveTries(runsAtOnce)),
    ];
    await Promise.all(workers.map((worker) => worker.waitUntilReady()));
    return { close: () => Promise.all(workers.map((worker) => worker.close())) };
  }

  async close(): Promise<void> {
    await Promise.all(this.offers);
    await Promise.all(this.queues.map((queue) => queue.close()));
  }

  /** Gives each ready run a job, unless it has one. */
  private async offer(filter: ReadyFilter): Promise<void> {
    try {
      const ready = await listReadyRuns(this.database, filter);
      for (const queue of this.queues) {
        const jobs = ready.filter((run) => queueOf(run) === queue.name).map(jobFor);
        if (jobs.length) await queue.addBulk(jobs);
      }
    } catch (error) {
      this.report(error);
    }
  }

  private readonly report = (error: unknown): void => {
    if (!LOST_LOCK.test(messageOf(error))) report(explain(error, nameOf(this.url)));
  };
}
