// `node bench/scale-out.js --postgres postgres://…`: what runs cost with a web process and two workers, beside SQLite in
// one process, and how long a killed worker's runs take to finish. It makes a database of its own, and drops it afterwards.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { program } from "commander";
import { prepareRuns } from "./peer/checked-runs.js";
import { teamwright } from "./peer/contenders/teamwright.js";
import { cpuMsOf } from "./peer/footprint.js";
import { startModel } from "./peer/model.js";
import { newDatabase } from "./throwaway-database.js";

const RUNS = 200;
const WORK = { turns: 10, delay: 200 };
const TAKEOVER_TARGET_S = 30;

const { postgres } = program.requiredOption("--postgres <url>", "a server on which to make a database").parse().opts();
const root = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
const model = await startModel();
const database = await newDatabase(postgres);
const started = [];
process.env.TEAMWRIGHT_SECRET_KEY = root.repeat(2);

async function startWeb(name, flags) {
  const server = await teamwright.start(join(root, name), { nodeFlags: [], flags });
  started.push(server);
  return server;
}

async function startWorker(name) {
  const words = ["bin/teamwright.js", "worker", "--database-uri", database.url, "--appdir", join(root, name)];
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  started.push({ stop: () => child.kill() && exit });
  await once(child.stdout, "data");
  return child;
}

/** `groups` names the processes whose CPU time is added up. */
async function measure(label, server, groups) {
  const cpuMs = () => Object.values(groups).map((group) => group.reduce((sum, { pid }) => sum + cpuMsOf(pid), 0));
  await (await prepareRuns({ server, model }, WORK, RUNS / 4))();
  const start = await prepareRuns({ server, model }, WORK, RUNS);
  const before = cpuMs();
  const { ms } = await start();
  const perTurn = cpuMs().map((after, index) => ((after - before[index]) / RUNS / WORK.turns).toFixed(2));
  const shares = Object.keys(groups).map((name, index) => `${perTurn[index]} ms in ${name}`);
  console.log(`${label}: ${(ms / 1000).toFixed(1)} s; CPU per turn ${shares.join(", ")}`);
}

async function measureTakeover(server, victim) {
  const openSession = await server.addTeam({ ...WORK, address: model.addressFor(WORK) });
  const starters = await Promise.all(Array.from({ length: RUNS }, openSession));
  const finished = Promise.all(starters.map((start) => start()));
  await sleep((WORK.turns * WORK.delay) / 2);
  victim.kill("SIGKILL");
  const killedAt = performance.now();
  for (const { replies } of await finished) assert.equal(replies.length, WORK.turns);
  const seconds = (performance.now() - killedAt) / 1000;
  console.log(`With one worker killed, all end ${seconds.toFixed(1)} s later (target: ${TAKEOVER_TARGET_S} s)`);
  if (seconds > TAKEOVER_TARGET_S) process.exitCode = 1;
}

try {
  console.log(`${RUNS} runs at once, of ${WORK.turns} turns with a ${WORK.delay} ms model`);
  const alone = await startWeb("alone", []);
  await measure("SQLite", alone, { "the one process": [alone] });
  await alone.stop();
  const web = await startWeb("web", ["--database-uri", database.url]);
  const workers = [await startWorker("first"), await startWorker("second")];
  await measure("PostgreSQL", web, { "the web process": [web], "the workers": workers });
  await measureTakeover(web, workers[0]);
} finally {
  await Promise.all(started.map(({ stop }) => stop()));
  model.stop();
  await database.drop();
  rmSync(root, { recursive: true, force: true });
}
