// From spawning `teamwright run` to its first model call, beside the time that Python takes to import AutoGen.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { autogenStudio, VENV } from "./peer/contenders/autogen-studio.js";
import { TASK, teamFor } from "./peer/team.js";
import { percentile } from "./running-studio.js";

const PASSES = 7;
const TARGET = 0.5;
const REPLY = "Water it in the morning.";
/** What a script needs for the same team. It leaves at once, so that Python's slow exit does not count. */
const IMPORTS = `
import os, autogen_agentchat.agents, autogen_agentchat.teams, autogen_ext.models.openai
print(autogen_agentchat.__version__, flush=True)
os._exit(0)`;

const execute = promisify(execFile);
if (!process.env.AUTOGEN_PYTHON) autogenStudio.install();
const python = process.env.AUTOGEN_PYTHON || join(VENV, "bin/python");

let calledAt;
const model = createServer((request, response) => {
  request.resume().on("end", () => {
    calledAt = performance.now();
    const choices = [{ message: { role: "assistant", content: REPLY }, finish_reason: "stop" }];
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ choices }));
  });
});
await once(model.listen(0, "127.0.0.1"), "listening");

const folder = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
const file = join(folder, "team.json");
writeFileSync(file, JSON.stringify(teamFor({ address: `http://127.0.0.1:${model.address().port}/v1`, turns: 1 })));

async function pass() {
  const words = ["bin/teamwright.js", "run", file, "--task", TASK, "--json", "--appdir", folder];
  const spawnedAt = performance.now();
  const { stdout } = await execute(process.execPath, words);
  if (JSON.parse(stdout).messages.at(-1).content !== REPLY) throw new Error(`The run went wrong: ${stdout}`);
  const importAt = performance.now();
  const version = (await execute(python, ["-c", IMPORTS])).stdout.trim();
  return { ours: calledAt - spawnedAt, theirs: performance.now() - importAt, version };
}

try {
  // The first pass fills the disk cache and Python's bytecode.
  const { version } = await pass();
  const passes = [];
  while (passes.length < PASSES) passes.push(await pass());
  const timesOf = (side) => passes.map((times) => times[side]);
  const [ours, theirs] = ["ours", "theirs"].map((side) => percentile(timesOf(side), 0.5));
  console.log(`teamwright run, to its first model call: ${ours.toFixed(0)} ms`);
  console.log(`Python, to import AutoGen ${version}: ${theirs.toFixed(0)} ms`);
  console.log(`That is ${(ours / theirs).toFixed(2)} of Python's time (target: under ${TARGET}).`);
  if (ours / theirs >= TARGET) process.exitCode = 1;
} finally {
  model.close();
  rmSync(folder, { recursive: true, force: true });
}
