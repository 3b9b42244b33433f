// Every list and search of a built studio that holds 1,000 teams and 10,000 sessions, beside the health check.
// With `--postgres postgres://…` it makes a database of its own on that server, and drops it afterwards.
import assert from "node:assert/strict";
import { fork, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CASES, FIRST_SEARCH } from "./lists/cases.js";
import { fill, MESSAGES, SESSIONS, teamId } from "./lists/fill.js";
import { spawnServer } from "./peer/server-process.js";
import { percentile } from "./running-studio.js";
import { newDatabase } from "./throwaway-database.js";

const TARGET_MS = 100;
const TRIES = 9;
const BULKS = 3;
const RUNS_AT_ONCE = 50;

const { postgres } = parseArgs({ options: { postgres: { type: "string" } } }).values;
const token = randomBytes(16).toString("hex");
const env = { TEAMWRIGHT_TOKEN: token, TEAMWRIGHT_SECRET_KEY: token };
const headers = { authorization: `Bearer ${token}`, accept: "application/json, text/event-stream" };
const cleanUps = [];

function endLater(child) {
  const exit = once(child, "exit");
  cleanUps.push(() => child.kill() && exit);
  return child;
}

async function start() {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  cleanUps.push(() => rmSync(appdir, { recursive: true, force: true }));
  const database = postgres && (await newDatabase(postgres));
  if (database) cleanUps.push(database.drop);
  const databaseUri = database?.url;
  const flags = ["--appdir", appdir, ...(databaseUri ? ["--database-uri", databaseUri] : [])];
  const command = [process.execPath, "bin/teamwright.js", "ui", "--no-open", ...flags, "--port"];
  const server = await spawnServer(command, { env, headers });
  cleanUps.push(server.stop);
  const options = { env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "inherit"] };
  if (databaseUri) endLater(spawn(process.execPath, ["bin/teamwright.js", "worker", ...flags], options));
  return { ...server, appdir, databaseUri };
}

async function timeOnce({ call }, { path, body, count, expected }) {
  const before = performance.now();
  const text = await (await call(path, body)).text();
  const time = performance.now() - before;
  assert.equal(count(text), expected, path);
  return time;
}

async function timeCase(studio, { path: first, pages = 0, ...request }) {
  let path = first;
  for (let page = 0; page < pages; page++) path = `${first}&cursor=${(await (await studio.call(path)).json()).next}`;
  const times = [];
  // The first loads the route's code.
  while (times.length <= TRIES) times.push(await timeOnce(studio, { ...request, path }));
  return times.slice(1);
}

async function timeAfterRuns(studio) {
  const runOnce = async (task) => {
    const session = await studio.api("/sessions", { teamId: teamId(0) });
    const run = await studio.api(`/sessions/${session.id}/runs`, { task });
    assert.match(await (await studio.call(`/api/runs/${run.id}/events`)).text(), /"status":"completed"/);
  };
  const times = [];
  for (let bulk = 0; bulk < BULKS; bulk++) {
    await Promise.all(Array.from({ length: RUNS_AT_ONCE }, () => runOnce(`Look into bulk${bulk}x.`)));
    times.push(await timeOnce(studio, { ...FIRST_SEARCH, path: `/api/sessions?q=bulk${bulk}x` }));
  }
  return times;
}

function report(name, times) {
  const [median, worst] = [0.5, 1].map((share) => percentile(times, share));
  const figures = [median, worst].map((time) => time.toFixed(1).padStart(8)).join("");
  console.log(`${name.padEnd(48)}${figures}${median < TARGET_MS ? "" : "  over"}`);
  if (median >= TARGET_MS) process.exitCode = 1;
}

try {
  const [port] = await once(endLater(fork("bench/peer/model-server.js")), "message");
  const studio = await start();
  await fill(studio, `http://127.0.0.1:${port}/0/0/v1`);
  const seconds = ((await timeOnce(studio, FIRST_SEARCH)) / 1000).toFixed(1);
  console.log(`${postgres ? "PostgreSQL" : "SQLite"} indexed ${SESSIONS * MESSAGES} messages in ${seconds} s.`);
  console.log(`${`Milliseconds (target: under ${TARGET_MS})`.padEnd(48)}  median   worst`);
  const health = { path: "/api/health", count: (text) => JSON.parse(text).status, expected: "ok" };
  report("Baseline: the health check", await timeCase(studio, health));
  for (const [name, request] of Object.entries(CASES)) report(name, await timeCase(studio, request));
  report(`The first search after ${RUNS_AT_ONCE} runs at once`, await timeAfterRuns(studio));
} finally {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
}
