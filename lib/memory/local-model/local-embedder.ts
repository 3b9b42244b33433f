import { once } from "node:events";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import type { Embedder } from "../embedder";
import { type Download, fetchModel } from "./files";

/** The thread holds about 200 MB. */
const IDLE_MS = 120_000;
/**
 * By default V8 also optimises the runtime's huge start-up functions, which costs 3 s and 100 MB and gains nothing.
 * With this budget only the arithmetic is optimised. A thread cannot have V8 flags of its own.
 */
const LATER_OPTIMISING = "--wasm-tiering-budget=100000000";

interface Job {
  text: string;
  signal: AbortSignal;
  resolve(vector: Float32Array): void;
  reject(reason: unknown): void;
}

/** The model in a thread of its own. It takes one text at a time, so a query waits for one passage at most. */
export class LocalEmbedder implements Embedder {
  readonly batchSize = 8;
  /** Set while the model is being fetched. */
  download: Download | undefined;
  private readonly urgent: Job[] = [];
  private readonly background: Job[] = [];
  private readonly closed = new AbortController();
  private worker: Worker | undefined;
  private isWorking = false;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly appdir: string) {}

  embed(texts: string[], { isUrgent, signal }: Parameters<Embedder["embed"]>[1]): Promise<Float32Array[]> {
    const queue = isUrgent ? this.urgent : this.background;
    const vectors = texts.map(
      (text) => new Promise<Float32Array>((resolve, reject) => queue.push({ text, signal, resolve, reject })),
    );
    if (!this.isWorking) void this.work();
    return Promise.all(vectors);
  }

  async close(): Promise<void> {
    this.closed.abort();
    await this.release();
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    clearTimeout(this.idle);
    try {
      this.worker ??= await this.start();
      while (this.urgent.length || this.background.length) await this.answerNext(this.worker);
      this.idle = setTimeout(() => this.release(), IDLE_MS).unref();
    } catch (error) {
      const message = `The embedding model failed (${messageOf(error)}); try again.`;
      const failure = isTeamwrightError(error) ? error : new TeamwrightError("unavailable", message, { cause: error });
      for (const job of [...this.urgent.splice(0), ...this.background.splice(0)]) job.reject(failure);
      void this.release();
    } finally {
      this.isWorking = false;
    }
  }

  /** A job stays in its queue until it is answered, so that a failure reaches it too. */
  private async answerNext(worker: Worker): Promise<void> {
    const queue = this.urgent.length ? this.urgent : this.background;
    const [job] = queue;
    if (job?.signal.aborted) job.reject(job.signal.reason);
    else if (job) {
      worker.postMessage(job.text);
      job.resolve((await once(worker, "message", { signal: this.closed.signal }))[0]);
    }
    queue.shift();
  }

  private async start(): Promise<Worker> {
    const { signal } = this.closed;
    const onProgress = (download: Download): void => {
      this.download = download;
    };
    const folder = await fetchModel(this.appdir, { signal, onProgress }).finally(() => {
      this.download = undefined;
    });
    signal.throwIfAborted();
    setFlagsFromString(LATER_OPTIMISING);
    const file = join(packageRoot(), "dist", "embedding-worker.js");
    const worker = new Worker(file, { workerData: folder, env: {}, execArgv: [], stdout: true, stderr: true });
    // It may fail while no job listens, if those that started it were stopped.
    return worker.on("error", () => this.release());
  }

  private async release(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.idle);
    await worker?.terminate();
  }
}
