import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { TeamwrightError } from "@/lib/base/errors";

const CONVERSION_MS = 15_000;
const limitThreads = pLimit(2);

async function convert(workerData: { html: string; url: string }, signal: AbortSignal): Promise<string> {
  signal.throwIfAborted();
  const worker = new Worker(new URL("./markdown-worker.js", import.meta.url), {
    workerData,
    env: {},
    execArgv: [],
    // The converter logs what it cannot parse, and our standard output may be a run's JSON.
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: 768 },
  });
  let text: string | undefined;
  let failure: unknown;
  const stop = (): unknown => worker.terminate();
  const deadline = setTimeout(stop, CONVERSION_MS);
  signal.addEventListener("abort", stop);
  worker.on("message", (better: string) => {
    text = better;
  });
  worker.on("error", (error) => {
    failure = error;
  });
  await new Promise((resolve) => worker.on("exit", resolve));
  clearTimeout(deadline);
  signal.removeEventListener("abort", stop);
  signal.throwIfAborted();
  if (text !== undefined) return text;
  throw new TeamwrightError("too_large", "The page is too complex to convert; use another address.", {
    cause: failure,
  });
}

/** A page's main content as Markdown, or else all of its text. A big page takes seconds, so a thread does the work. */
export function toMarkdown(html: string, url: string, signal: AbortSignal): Promise<string> {
  return limitThreads(convert, { html, url }, signal);
}
