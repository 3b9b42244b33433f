import type { ChildProcess } from "node:child_process";
import type { Duplex } from "node:stream";
import { TeamwrightError } from "@/lib/base/errors";
import { isObject, type JsonObject } from "@/lib/base/json";
import { CappedText } from "./capped-text";
import { currentSandbox } from "./choose";
import { MEGABYTE, REPLY_LIMIT, START_SECONDS, timerDelay } from "./limits";
import { type Confinement, INSIDE } from "./sandbox";
import { type Deadline, exitCodeOf } from "./wait-for-exit";
import { kill } from "./watchdog";

const STDERR_LIMIT = 2000;

export class PythonTimeoutError extends TeamwrightError {
  constructor(seconds: number) {
    super("run_failed", `The code did not finish within ${seconds} s and was stopped; do less, or raise the timeout.`);
  }
}

export function parseObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A sandboxed Python that answers each JSON request with one JSON reply, over a channel apart from what it prints.
 * Replies come from untrusted code: parse them.
 */
export class PythonProcess {
  private readonly channel: Duplex;
  private readonly ended: Promise<void>;
  private errors = new CappedText(STDERR_LIMIT);
  private failure: unknown;
  private partial = "";
  private queue: Promise<unknown> = Promise.resolve();
  private waiting: { resolve(reply: JsonObject): void; reject(reason: unknown): void } | undefined;

  private constructor(private readonly child: ChildProcess) {
    this.channel = child.stdio[3] as Duplex;
    // A broken channel means that the process is ending, and its exit says why.
    this.channel.on("error", () => {});
    this.channel.setEncoding("utf8").on("data", (chunk: string) => this.receive(chunk));
    child.stdout?.resume();
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => this.errors.add(chunk));
    this.ended = exitCodeOf(child)
      .then((code) => {
        const message = `Python ended unexpectedly with exit code ${code}.\n${this.errors}`.trim();
        throw new TeamwrightError("run_failed", message);
      })
      .catch((error: unknown) => {
        this.failure ??= error;
        this.waiting?.reject(this.failure);
      });
  }

  /** Starts a script of lib/sandbox/runtime that calls `channel.serve`, and waits until it is ready. */
  static async start(script: string, confinement: Confinement, signal?: AbortSignal): Promise<PythonProcess> {
    const sandbox = await currentSandbox();
    signal?.throwIfAborted();
    const file = `${INSIDE.runtime}/${script}`;
    const python = new PythonProcess(sandbox.spawn({ language: "python", file }, confinement));
    await python.nextReply({ timeoutSeconds: START_SECONDS, signal });
    return python;
  }

  get isAlive(): boolean {
    return this.failure === undefined;
  }

  /**
   * Requests take turns, and each one's time runs from its turn. A timeout (`PythonTimeoutError`), an abort or a crash
   * rejects once the process has gone, and it takes no more requests.
   */
  request(message: JsonObject, deadline: Deadline): Promise<JsonObject> {
    const reply = this.queue.then(() => {
      if (!this.isAlive) throw this.failure;
      deadline.signal?.throwIfAborted();
      this.errors = new CappedText(STDERR_LIMIT);
      this.channel.write(`${JSON.stringify(message)}\n`);
      return this.nextReply(deadline);
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  async close(): Promise<void> {
    this.stop(new TeamwrightError("run_failed", "Python was closed before the code finished; run it again."));
    await this.ended;
  }

  private async nextReply({ timeoutSeconds, signal }: Deadline): Promise<JsonObject> {
    const abort = (): void => this.stop(signal?.reason);
    const timer = setTimeout(() => this.stop(new PythonTimeoutError(timeoutSeconds)), timerDelay(timeoutSeconds));
    signal?.addEventListener("abort", abort);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
      });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  private receive(chunk: string): void {
    if (!this.isAlive) return;
    this.partial += chunk;
    if (this.partial.length > REPLY_LIMIT) {
      const message = `The result is larger than ${REPLY_LIMIT / MEGABYTE} MB; return less, or write it to a file.`;
      this.stop(new TeamwrightError("too_large", message));
    } else if (chunk.endsWith("\n")) {
      const reply = parseObject(this.partial);
      const { waiting } = this;
      this.partial = "";
      if (reply && waiting) {
        this.waiting = undefined;
        waiting.resolve(reply);
      } else {
        this.stop(
          new TeamwrightError("run_failed", "The code wrote to file descriptor 3, which is reserved; use another."),
        );
      }
    }
  }

  private stop(reason: unknown): void {
    this.failure ??= reason;
    kill(this.child);
  }
}
