// Loaded with --expose-gc. It reports the collected heap at the last model call, when nearly all results are in memory.
import { subscribe } from "node:diagnostics_channel";
import { writeFileSync } from "node:fs";

let callsLeft = Number(process.env.BENCH_CALLS);

subscribe("undici:request:create", () => {
  if (--callsLeft !== 0) return;
  globalThis.gc();
  globalThis.gc();
  writeFileSync("heap.json", String(process.memoryUsage().heapUsed));
});
