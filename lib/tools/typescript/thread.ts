import { on, setMaxListeners } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { TeamwrightError } from "@/lib/base/errors";
import type { ExactJson } from "@/lib/base/json/exact";
import { packageRoot } from "@/lib/package-root";
import { timerDelay } from "@/lib/sandbox/limits";
import type { CallOutcome, FromThread, ThreadSetup, ToThread, WebAnswer, WebRequest } from "./protocol";

export interface Call {
  values: (ExactJson | undefined)[];
  timeoutSeconds: number;
  signal: AbortSignal;
  /** Never rejects. Its signal aborts when the call ends. */
  fetch(request: WebRequest, signal: AbortSignal): Promise<WebAnswer>;
}

/** For the thread's own JavaScript. The tool lives in the interpreter's memory. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 512, stackSizeMb: 16 };

/** A worker thread that holds one tool. It takes one call at a time, and none after a call has thrown. */
export class ToolThread {
  private readonly worker: Worker;
  private readonly messages: AsyncIterator<FromThread[]>;
  private readonly exited = new AbortController();

  constructor(workerData: ThreadSetup) {
    const file = join(packageRoot(), "dist", "typescript-worker.js");
    this.worker = new Worker(file, { workerData, env: {}, execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.worker.once("exit", () => this.exited.abort());
    this.messages = on(this.worker, "message", { signal: this.exited.signal });
  }

  async call({ values, timeoutSeconds, signal, fetch }: Call): Promise<CallOutcome> {
    signal.throwIfAborted();
    const ended = new AbortController();
    setMaxListeners(Infinity, ended.signal); // one for each request under way
    const stop = (reason: unknown): void => {
      ended.abort(reason);
      void this.close();
    };
    const abort = (): void => stop(signal.reason);
    const late = `The tool did not finish within ${timeoutSeconds} s and was stopped; do less, or raise its timeout.`;
    let timer: NodeJS.Timeout | undefined;
    signal.addEventListener("abort", abort);
    try {
      this.send({ type: "call", values });
      for (;;) {
        const [message]: FromThread[] = (await this.messages.next()).value;
        if (message?.type === "done") return message.outcome;
        if (message?.type === "fetch") {
          const { id, request } = message;
          void fetch(request, ended.signal).then((answer) => this.send({ type: "answer", id, answer }));
        } else timer = setTimeout(stop, timerDelay(timeoutSeconds), new TeamwrightError("run_failed", late));
      }
    } catch (error) {
      ended.signal.throwIfAborted();
      throw error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
      ended.abort();
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private send(message: ToThread): void {
    this.worker.postMessage(message);
  }
}
