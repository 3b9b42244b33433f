// V8 keeps the room that a busy spell needed, and a process that allocates nothing never collects its garbage.
import { performance } from "node:perf_hooks";

const LOOK_MS = 700;
/** A compaction holds everything up for a moment and slows the next run, so a short pause between runs gets none. */
const QUIET_LOOKS = 3;
const BETWEEN_MS = 60_000;
/** The share of its time that a quiet process works. */
const QUIET = 0.02;
const WORTHWHILE_BYTES = 16 * 2 ** 20;

/** Node has no other way to ask for a collection that also shrinks the heap. The session opens no port. */
async function compactHeap(): Promise<void> {
  const { Session } = await import("node:inspector/promises");
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.collectGarbage").finally(() => session.disconnect());
}

/** Gives memory back to the system when the process has grown and then gone quiet. Returns the function that ends this. */
export function shedMemoryWhenQuiet(): () => void {
  let least = process.memoryUsage.rss();
  let since = performance.eventLoopUtilization();
  let [looksToSkip, quietLooks] = [0, 0];
  const timer = setInterval(async () => {
    const { utilization } = performance.eventLoopUtilization(since);
    since = performance.eventLoopUtilization();
    least = Math.min(least, process.memoryUsage.rss());
    quietLooks = utilization > QUIET ? 0 : quietLooks + 1;
    if (looksToSkip-- > 0 || quietLooks < QUIET_LOOKS || process.memoryUsage.rss() - least < WORTHWHILE_BYTES) return;
    looksToSkip = BETWEEN_MS / LOOK_MS;
    // Node can be built without the inspector.
    await compactHeap().catch(() => clearInterval(timer));
    least = process.memoryUsage.rss();
  }, LOOK_MS);
  timer.unref();
  return () => clearInterval(timer);
}
