import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";
import type { Stream } from "node:stream";
import { CappedText } from "./capped-text";
import { OUTPUT_LIMIT, START_SECONDS, timerDelay } from "./limits";
import { kill } from "./watchdog";

export interface Deadline {
  timeoutSeconds: number;
  signal?: AbortSignal | undefined;
}

export interface ScriptResult {
  stdout: string;
  stderr: string;
  /** As a shell gives it: 128 plus the number of a fatal signal, and 124 after a timeout. */
  exitCode: number;
  timedOut: boolean;
}

/** Resolves once the child has gone and its pipes are drained. Rejects if it could not be started. */
export function exitCodeOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.once("close", (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}

/**
 * Waits for a child to end, and kills it at the deadline. An abort rejects with the signal's reason. With `started`,
 * the time runs from when that stream first has data.
 */
export async function waitForExit(
  child: ChildProcess,
  { timeoutSeconds, signal }: Deadline,
  started?: Stream | null,
): Promise<ScriptResult> {
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
    const text = new CappedText(OUTPUT_LIMIT);
    stream?.setEncoding("utf8").on("data", (chunk: string) => text.add(chunk));
    return text;
  });
  child.stdio[3]?.destroy();
  let timedOut = false;
  const stop = (): void => kill(child);
  const expire = (): void => {
    timedOut = true;
    stop();
  };
  let timer = setTimeout(expire, timerDelay(started ? START_SECONDS : timeoutSeconds));
  started?.once("data", () => {
    clearTimeout(timer);
    timer = setTimeout(expire, timerDelay(timeoutSeconds));
  });
  signal?.addEventListener("abort", stop);
  if (signal?.aborted) stop();
  try {
    const exitCode = await exitCodeOf(child);
    signal?.throwIfAborted();
    return { stdout: String(stdout), stderr: String(stderr), exitCode: timedOut ? 124 : exitCode, timedOut };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}
