// Asks a studio for its health again and again, and caps its memory. It is a process of its own, so that nothing else
// delays it. It sends its figures when it gets a message.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { request } from "undici";
import { residentBytesOf } from "../peer/footprint.js";

const HEALTH_MS = 20;
const MEMORY_MS = 200;

const { origin, pid, mostBytes } = JSON.parse(process.argv[2]);
const figures = { waitMs: 0, waitCpuMs: 0, startBytes: residentBytesOf(pid), peakBytes: 0, fault: undefined };
let isOver = false;

/** Of the thread that answers requests. A busy machine makes a wait longer, but not this. */
const mainThreadCpuMs = () => Number(readFileSync(`/proc/${pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;

async function askOnce() {
  const [before, cpuBefore] = [performance.now(), mainThreadCpuMs()];
  const { status } = await (await request(`${origin}/api/health`)).body.json();
  if (status !== "ok") throw new Error("it is not healthy");
  return { waitMs: performance.now() - before, waitCpuMs: mainThreadCpuMs() - cpuBefore };
}

function checkMemory() {
  figures.peakBytes = Math.max(figures.peakBytes, residentBytesOf(pid));
  if (figures.peakBytes <= mostBytes || figures.fault) return;
  figures.fault = "passed the cap on memory";
  process.kill(pid, "SIGKILL");
}

await askOnce();
const memory = setInterval(checkMemory, MEMORY_MS);
process.on("disconnect", () => process.exit());
process.on("message", () => {
  isOver = true;
});
process.send("ready");
while (!isOver) {
  try {
    for (const [name, value] of Object.entries(await askOnce())) figures[name] = Math.max(figures[name], value);
  } catch (error) {
    figures.fault ??= `the health check failed (${error.message})`;
  }
  await sleep(HEALTH_MS);
}
clearInterval(memory);
checkMemory();
process.send(figures);
