import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { MAX_DOCUMENT_BYTES, tooLargeToAdd } from "@/lib/base/document-limit";
import { type Outcome, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import { type Document, tooLarge, unreadable } from "./document";

const READING_MS = 180_000;
/** A thread's heap limit leaves out buffers, which is where a compression bomb unpacks. */
const MAX_GROWTH_BYTES = 2 * 1024 ** 3;
const limitThreads = pLimit(2);

async function readInThread(bytes: Uint8Array, name: string, signal?: AbortSignal): Promise<Document> {
  signal?.throwIfAborted();
  const worker = new Worker(join(packageRoot(), "dist", "document-worker.js"), {
    workerData: { bytes, name },
    env: {},
    execArgv: [],
    // The readers log what they cannot parse, and our standard output may be a run's JSON.
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
  const [overrun, deadline] = [new AbortController(), Date.now() + READING_MS];
  const ceiling = process.memoryUsage.rss() + MAX_GROWTH_BYTES;
  const watch = setInterval(() => {
    if (Date.now() > deadline || process.memoryUsage.rss() > ceiling) overrun.abort();
  }, 200);
  try {
    const ended = signal ? AbortSignal.any([signal, overrun.signal]) : overrun.signal;
    const [{ value, error }] = (await once(worker, "message", { signal: ended })) as [Outcome<Document>];
    if (error) throw new TeamwrightError(error.code, error.message);
    return value;
  } catch (error) {
    signal?.throwIfAborted();
    throw overrun.signal.aborted || systemCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY" ? tooLarge(name) : error;
  } finally {
    clearInterval(watch);
    await worker.terminate();
  }
}

export function assertDocumentSize(size: number, name: string): void {
  if (size > MAX_DOCUMENT_BYTES) throw tooLargeToAdd(name);
}

/**
 * The text of a PDF, DOCX, Markdown, HTML, CSV or other text file, read in a thread. `name` is for messages, and its
 * ending tells kinds of text apart. A file that is scanned, encrypted, damaged, empty or unsupported is named as such.
 */
export async function readDocument(bytes: Uint8Array, name: string, signal?: AbortSignal): Promise<Document> {
  assertDocumentSize(bytes.length, name);
  if (!bytes.length) throw unreadable(name, "is empty; choose another file");
  return limitThreads(readInThread, bytes, name, signal);
}
