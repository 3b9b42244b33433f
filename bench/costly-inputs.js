// Inputs that could hold up a studio, each fed to a fresh one under a cap on memory while ten ordinary chats go on.
// `--rows csv,survey` chooses the inputs, and `--scales 1` the sizes.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { clientOf } from "./costly-inputs/client.js";
import { INPUTS } from "./costly-inputs/inputs.js";
import { cpuMsOf } from "./peer/footprint.js";
import { spawnServer } from "./peer/server-process.js";

const CHATS = 10;
const MOST_WAIT_CPU_MS = 250;
const MOST_HEAP_MB = 512;
/** Of the studio and every process that it starts. */
const MOST_RESIDENT_MB = 1024;
/** Ten times the size may take this many times the CPU, which counts as at least a second. */
const MOST_GROWTH = 15;
const DEADLINE_SECONDS = 300;

const { values } = parseArgs({
  options: {
    rows: { type: "string", default: Object.keys(INPUTS).join() },
    scales: { type: "string", default: "1,10" },
  },
});
const [rows, scales] = [values.rows.split(","), values.scales.split(",").map(Number)];
for (const row of rows) assert(row in INPUTS, `Choose the rows from ${Object.keys(INPUTS).join(", ")}.`);

const model = fork(new URL("costly-inputs/model-server.js", import.meta.url));
const [modelPort] = await once(model, "message");

/** Resolves once each chat has had a turn, with the function that ends them and gives their first failure. */
async function startChats({ addTeam, assistant, run }) {
  const team = await addTeam(assistant("chat/40"));
  const turn = async () => assert.equal((await run(team, "Hello")).status, "completed");
  let isOver = false;
  await Promise.all(Array.from({ length: CHATS }, turn));
  const chats = Promise.allSettled(
    Array.from({ length: CHATS }, async () => {
      while (!isOver) await turn();
    }),
  );
  return async () => {
    isOver = true;
    return (await chats).find(({ reason }) => reason)?.reason;
  };
}

async function measure(studio, name, scale) {
  const { origin, pid } = studio;
  const work = await INPUTS[name](studio, scale);
  // A long preparation outlasts an idle connection, whose end the client must see before it sends again.
  await sleep(200);
  const endChats = await startChats(studio);
  const watched = JSON.stringify({ origin, pid, mostBytes: MOST_RESIDENT_MB * 2 ** 20 });
  const probe = fork(new URL("costly-inputs/probe.js", import.meta.url), [watched]);
  await once(probe, "message");

  const [misses, before, cpuBefore] = [[], performance.now(), cpuMsOf(pid)];
  const outcome = await work().catch((error) => void misses.push(error.message));
  const [seconds, cpuSeconds] = [performance.now() - before, cpuMsOf(pid) - cpuBefore].map((ms) => ms / 1000);
  // An input may leave work behind it, such as indexing its text for the search.
  await sleep(1000);
  const chatFailure = await endChats();
  probe.send("report");
  const [{ fault, ...figures }] = await once(probe, "message");
  probe.disconnect();
  if (fault) misses.unshift(fault);
  if (chatFailure) misses.push(`a chat failed (${chatFailure.message})`);
  if (figures.waitCpuMs > MOST_WAIT_CPU_MS) misses.push("health waited too long");
  return { ...figures, seconds, cpuSeconds, outcome, misses };
}

async function inFreshStudio(work) {
  const [appdir, token] = [mkdtempSync(join(tmpdir(), "teamwright-bench-")), randomUUID()];
  const headers = { authorization: `Bearer ${token}` };
  const node = [process.execPath, `--max-old-space-size=${MOST_HEAP_MB}`];
  const words = [...node, "bin/teamwright.js", "ui", "--no-open", "--appdir", appdir, "--port"];
  const server = await spawnServer(words, { env: { TEAMWRIGHT_TOKEN: token }, headers });
  // A frozen studio would handle no other signal. Whatever waits for it then fails.
  const deadline = setTimeout(() => server.stop("SIGKILL"), DEADLINE_SECONDS * 1000);
  try {
    return await work({ ...server, ...clientOf(server, modelPort), appdir, headers, modelPort });
  } finally {
    await server.stop();
    clearTimeout(deadline);
    rmSync(appdir, { recursive: true, force: true });
  }
}

function print(name, cells, last) {
  console.log(`${name.padEnd(20)}${cells.map((cell) => cell.padStart(10)).join("")}  ${last}`);
}

try {
  console.log(
    `Memory is capped at ${MOST_HEAP_MB} MB of heap and ${MOST_RESIDENT_MB} MB in all. Load average ${loadavg()[0].toFixed(1)}.`,
  );
  console.log(
    `The wait is the worst for /api/health (target: at most ${MOST_WAIT_CPU_MS} ms of CPU). Time and CPU include the chats.`,
  );
  print("Input", ["wait, ms", "its CPU", "time, s", "CPU, s", "start, MB", "peak, MB"], "Outcome");
  for (const name of rows) {
    let usual;
    for (const scale of scales) {
      const figures = await inFreshStudio((studio) => measure(studio, name, scale));
      const { waitMs, waitCpuMs, seconds, cpuSeconds, startBytes, peakBytes, outcome, misses } = figures;
      if (scale === 1) usual = Math.max(1, cpuSeconds);
      if (usual && cpuSeconds > (usual * scale * MOST_GROWTH) / 10) misses.push("the CPU grows faster than the size");
      const cells = [waitMs.toFixed(0), waitCpuMs.toFixed(0), seconds.toFixed(1), cpuSeconds.toFixed(1)];
      const memory = [startBytes, peakBytes].map((bytes) => (bytes / 2 ** 20).toFixed(0));
      const words = [outcome ?? [], misses.map((miss) => `MISS: ${miss}`)].flat();
      print(`${name} ×${scale}`, [...cells, ...memory], words.join(". "));
      if (misses.length) process.exitCode = 1;
    }
  }
} finally {
  model.disconnect();
}
