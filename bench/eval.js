// `teamwright eval` on one-turn cases against an instant model, beside promptfoo and a bare client.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { promptfoo } from "./eval/promptfoo.js";
import { startModel } from "./peer/model.js";
import { teamFor } from "./peer/team.js";
import { percentile } from "./running-studio.js";

const [CASES, AT_ONCE, ROUNDS, WORD] = [1000, 8, 3, "be"];
const [TARGET, AIM] = [0.5, 0.25];
/** What may stay of a case: itself and its result, for the reports. A try's team and messages take far more. */
const MOST_BYTES_A_CASE = 1500;

const teamwright = {
  label: "Teamwright",
  files: ({ address, tasks, word }) => ({
    "team.json": JSON.stringify(teamFor({ address }).config.participants[0]),
    "cases.csv": ["task,expected", ...tasks.map((task) => `${task},${word}`)].join("\n"),
  }),
  args: (atOnce) => [
    resolve("bin/teamwright.js"),
    ...`eval team.json cases.csv --json --concurrency ${atOnce}`.split(" "),
  ],
  passedIn: (output) => JSON.parse(output).passed,
};

/** Forced collections change the CPU and the peak, so the heap is measured in runs of its own. */
const collecting = {
  ...teamwright,
  args: (atOnce) => [
    "--expose-gc",
    `--import=${new URL("eval/collected-heap.js", import.meta.url)}`,
    ...teamwright.args(atOnce),
  ],
  figuresIn: (cwd) => ({ heapBytes: Number(readFileSync(join(cwd, "heap.json"), "utf8")) }),
};

const bareClient = {
  label: "Bare client",
  files: (work) => ({ "work.json": JSON.stringify(work) }),
  args: (atOnce) => [resolve("bench/eval/bare-client.js"), String(atOnce)],
  passedIn: Number,
};

/** A run counts only if the model got every case, and the contender passed those whose reply has the word. */
async function measure({ label, node = process.execPath, env, files, args, passedIn, figuresIn }, model, count) {
  const cwd = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  try {
    const tasks = Array.from({ length: count }, (_, index) => `Describe garden ${index + 1}.`);
    for (const [name, content] of Object.entries(files({ address: model.addressFor({}), tasks, word: WORD })))
      writeFileSync(join(cwd, name), content);
    const child = spawn(node, [`--import=${new URL("eval/preload.js", import.meta.url)}`, ...args(AT_ONCE)], {
      cwd,
      env: { ...env, HOME: cwd, BENCH_CALLS: String(count), NO_COLOR: "1" },
    });
    const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    const replies = (await model.takeCalls()).map(({ reply }) => reply);
    const passing = replies.filter((reply) => new RegExp(`\\b${WORD}\\b`).test(reply)).length;
    if (replies.length !== count || passedIn(output) !== passing)
      throw new Error(`${label} did not do the work:\n${output.slice(-1000)}\n${errors.slice(-1000)}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(join(cwd, "usage.json"), "utf8"));
    return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, ...figuresIn?.(cwd) };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

if (promptfoo) promptfoo.install();
else console.log("promptfoo needs Node 22, so it is left out. Set PROMPTFOO_NODE to the path of such a Node.");

const model = await startModel();
try {
  const rounds = new Map([promptfoo, bareClient, teamwright].filter(Boolean).map((contender) => [contender, []]));
  for (let round = 0; round < ROUNDS; round++)
    for (const [contender, figures] of rounds) figures.push(await measure(contender, model, CASES));
  const median = (contender, figure) =>
    percentile(
      rounds.get(contender).map((figures) => figures[figure]),
      0.5,
    );
  console.log(`${CASES} one-turn cases, ${AT_ONCE} at once, against an instant model:`);
  for (const contender of rounds.keys()) {
    const [seconds, megabytes] = [median(contender, "seconds"), median(contender, "megabytes")];
    console.log(`  ${contender.label}: ${seconds.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB at the peak`);
  }
  if (promptfoo) {
    const share = median(teamwright, "seconds") / median(promptfoo, "seconds");
    console.log(`That is ${share.toFixed(2)} of promptfoo's CPU (target: at most ${TARGET}; aim: ${AIM}).`);
    if (share > TARGET) process.exitCode = 1;
  }
  console.log(`${10 * CASES} cases, measured once:`);
  for (const contender of [bareClient, teamwright]) {
    const { seconds, megabytes } = await measure(contender, model, 10 * CASES);
    const growth = megabytes / median(contender, "megabytes");
    console.log(
      `  ${contender.label}: ${seconds.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB at the peak, ${growth.toFixed(2)} times as much`,
    );
  }
  // The peak depends on when V8 happens to collect, so the collected heap decides the status.
  const few = (await measure(collecting, model, CASES)).heapBytes;
  const many = (await measure(collecting, model, 10 * CASES)).heapBytes;
  const [from, to] = [few, many].map((bytes) => (bytes / 1024 ** 2).toFixed(1));
  const perCase = (many - few) / (9 * CASES);
  console.log(`Teamwright's collected heap grows from ${from} to ${to} MB, or ${perCase.toFixed(0)} bytes a case.`);
  console.log(`The target is at most ${MOST_BYTES_A_CASE} bytes.`);
  if (perCase > MOST_BYTES_A_CASE) process.exitCode = 1;
} finally {
  model.stop();
}
