// Each measure gets a server that has just started on an empty studio, and gives one or more named figures.
import { setTimeout as sleep } from "node:timers/promises";
import { percentile } from "../running-studio.js";
import { prepareRuns } from "./checked-runs.js";
import { bytesIn, cpuMsOf, residentBytesOf } from "./footprint.js";

/** Long enough for work that a server puts off, such as indexing for search, to be done and counted. */
const SETTLE_MS = 1500;
const IDLE_MS = 3000;
const CROWDS = [5, 10, 25, 50, 100, 200, 400];

async function medianOf(passes, measure) {
  const figures = [];
  while (figures.length < passes) figures.push(await measure());
  return percentile(figures, 0.5);
}

async function runOnce(stage, work, count) {
  return (await prepareRuns(stage, work, count))();
}

/** One short run, so that what a server loads at its first run is not counted. */
async function warmUp(stage, work) {
  await runOnce(stage, { turns: 10, ...work });
  await sleep(SETTLE_MS);
}

async function cpu(stage) {
  const turns = 100;
  await warmUp(stage);
  const cpuPerTurn = await medianOf(3, async () => {
    const start = await prepareRuns(stage, { turns });
    const before = cpuMsOf(stage.server.pid);
    await start();
    await sleep(SETTLE_MS);
    return (cpuMsOf(stage.server.pid) - before) / turns;
  });
  return { cpuPerTurn };
}

async function first(stage) {
  await warmUp(stage);
  return {
    firstMessage: await medianOf(21, async () => (await runOnce(stage, { turns: 2 })).transcripts[0].firstReplyMs),
  };
}

async function crowd(stage) {
  const work = { turns: 10, delay: 200 };
  await warmUp(stage);
  let runsAtOnce = 0;
  for (const count of CROWDS) {
    const ms = await medianOf(3, async () => (await runOnce(stage, work, count)).ms);
    console.error(`  ${count} runs at once took ${(ms / 1000).toFixed(2)} s`);
    if (ms > 2 * work.turns * work.delay) break;
    runsAtOnce = count;
  }
  return { runsAtOnce };
}

async function chunks(stage) {
  const work = { turns: 1, chunks: 5000 };
  await warmUp(stage, { chunks: 50 });
  const chunksPerSecond = await medianOf(3, async () => {
    const [transcript] = (await runOnce(stage, work)).transcripts;
    return (transcript.chunks.length / transcript.lastChunkMs) * 1000;
  });
  return { chunksPerSecond };
}

async function spawn({ server, startAnother }) {
  await server.stop();
  const healthy = await medianOf(3, async () => {
    const another = await startAnother();
    await another.stop();
    return another.healthyMs;
  });
  return { healthy };
}

async function memory({ server, isStudio }) {
  await sleep(IDLE_MS);
  const idle = residentBytesOf(server.pid);
  if (!isStudio) return { idle };
  await (await server.call("/")).text();
  await sleep(IDLE_MS);
  return { idle, idleAfterPage: residentBytesOf(server.pid) };
}

async function storage(stage) {
  const { server, folder, isStudio } = stage;
  if (!isStudio) return {};
  const start = await prepareRuns(stage, { turns: 500 });
  const before = bytesIn(folder);
  await start();
  const atEnd = bytesIn(folder);
  await sleep(SETTLE_MS);
  const storedRunning = Math.max(atEnd, bytesIn(folder)) - before;
  await server.stop();
  return { storedRunning, storedStopped: bytesIn(folder) - stage.emptyBytes };
}

export const MEASURES = { cpu, first, crowd, chunks, spawn, memory, storage };
