// Runs a reader in a thread of its own, so that no file holds up the process, and none takes time or memory without end.

import { once } from "node:events";
import { join } from "node:path";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { type Outcome, systemCodeOf, TeamwrightError, toFailure } from "@/lib/base/errors";
import { limitByKey } from "@/lib/base/limit-by-key";
import { limitSetting } from "@/lib/base/limit-setting";
import { packageRoot } from "@/lib/package-root";
import { tooLarge } from "./document";

const TIME_SETTING = "TEAMWRIGHT_MAX_READING_SECONDS";
const MAX_HEAP_MB = 1024;
/** A thread's heap limit leaves out buffers, which is where a compression bomb unpacks. */
const MAX_GROWTH_BYTES = 2 * 1024 ** 3;
/** Each reader has its own queue, so slow files for a collection hold up no attachment, import or tool. */
const limitThreads = limitByKey(2);

export interface NamedBytes {
  bytes: Uint8Array;
  name: string;
}

async function run<Result>(entry: string, file: NamedBytes, signal?: AbortSignal): Promise<Result> {
  signal?.throwIfAborted();
  const seconds = limitSetting(TIME_SETTING);
  const worker = new Worker(join(packageRoot(), "dist", `${entry}.js`), {
    workerData: file,
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith("TEAMWRIGHT_MAX_"))),
    execArgv: [],
    // The readers log what they cannot parse, and our standard output may be a run's JSON.
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  const [overrun, deadline] = [new AbortController(), Date.now() + seconds * 1000];
  const ceiling = process.memoryUsage.rss() + MAX_GROWTH_BYTES;
  const watch = setInterval(() => {
    if (Date.now() > deadline || process.memoryUsage.rss() > ceiling) overrun.abort();
  }, 200);
  try {
    const ended = signal ? AbortSignal.any([signal, overrun.signal]) : overrun.signal;
    const [{ value, error }] = (await once(worker, "message", { signal: ended })) as [Outcome<Result>];
    if (error) throw new TeamwrightError(error.code, error.message);
    return value;
  } catch (error) {
    signal?.throwIfAborted();
    if (overrun.signal.aborted && Date.now() > deadline) {
      const message = `Reading ${file.name} took more than ${seconds} s; split it into smaller files, or raise ${TIME_SETTING}.`;
      throw new TeamwrightError("too_large", message);
    }
    if (!overrun.signal.aborted && systemCodeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    const megabytes = overrun.signal.aborted ? MAX_GROWTH_BYTES / 1024 ** 2 : MAX_HEAP_MB;
    throw tooLarge(file.name, `takes more than ${megabytes / 1024} GB of memory to read`);
  } finally {
    clearInterval(watch);
    await worker.terminate();
  }
}

/**
 * `entry` is one of those in `scripts/build-lib.js`, and calls `answerWith`. This thread builds each object of the
 * result again, so a large result comes as a few strings or as bytes.
 */
export function readInThread<Result>(entry: string, file: NamedBytes, signal?: AbortSignal): Promise<Result> {
  return limitThreads(entry, () => run<Result>(entry, file, signal));
}

/** The thread's side. */
export async function answerWith<Result>(read: (bytes: Buffer, name: string) => Promise<Result>): Promise<void> {
  const { bytes, name }: NamedBytes = workerData;
  const outcome: Outcome<Result> = await read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), name).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: toFailure(error) }),
  );
  parentPort?.postMessage(outcome);
}
