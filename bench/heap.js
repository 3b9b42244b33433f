// What 1,000 runs leave behind in a studio. With HEAP_SNAPSHOTS=FOLDER, each count also writes a heap snapshot there.
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { descendantsOf, probedIn, takeCensus } from "./heap/census.js";
import { RUNS_A_ROUND, Workload } from "./heap/workload.js";
import { spawnServer } from "./peer/server-process.js";

/** What grows after these is mostly code that V8 goes on optimising, which counts as heap. */
const WARM_RUNS = 200;
const RUNS = 1000;
const MOST_GROWTH = 0.1;
/** The studio's default. */
const WARM_SESSIONS = 20;

const [folder, token] = [mkdtempSync(join(tmpdir(), "teamwright-bench-")), randomUUID()];
const words = [process.execPath, "bin/teamwright.js", "ui", "--no-open", "--appdir", folder, "--port"];
const studio = await spawnServer(words, { env: { TEAMWRIGHT_TOKEN: token, ...probedIn(folder) } });
const workload = await Workload.open({ origin: studio.origin, token });

/** Only the latest sessions may keep their tools running. They are deleted, so any process after that is a leak. */
async function censusAfter(runs) {
  await workload.play(runs / RUNS_A_ROUND);
  const kept = descendantsOf(studio.pid).length;
  await workload.deleteSessions(workload.toolSessions.splice(-WARM_SESSIONS));
  await workload.hangUp();
  await sleep(3000);
  return { kept, ...(await takeCensus(folder, studio.pid)) };
}

try {
  const warm = await censusAfter(WARM_RUNS);
  const later = await censusAfter(RUNS);
  const growth = later.heapUsed / warm.heapUsed - 1;
  const row = ({ heapUsed, kept, ...counts }) => ({ "heap, MB": Number((heapUsed / 2 ** 20).toFixed(1)), ...counts });
  console.table({ [`Warm, after ${WARM_RUNS} runs`]: row(warm), [`After ${RUNS} more`]: row(later) });
  console.log(`The collected heap grew by ${(growth * 100).toFixed(1)}% (target: at most ${MOST_GROWTH * 100}%).`);
  console.log(`The latest ${WARM_SESSIONS} sessions with tools kept ${later.kept} processes until they were deleted.`);
  const isLeaking = later.processes > 0 || later.timers > warm.timers || later.listeners > warm.listeners;
  console.log(`${isLeaking ? "A" : "No"} child process, timer or listener is left over (target: none).`);
  if (isLeaking || growth > MOST_GROWTH) process.exitCode = 1;
} finally {
  await workload.close();
  await studio.stop();
  rmSync(folder, { recursive: true, force: true });
}
