// `npm run bench`: AutoGen Studio, a bare Node client and Teamwright on the same work, and then the further benches.
import { spawnSync } from "node:child_process";
import { availableParallelism, loadavg } from "node:os";
import { InvalidArgumentError, program } from "commander";
import { autogenStudio } from "./peer/contenders/autogen-studio.js";
import { bareClient } from "./peer/contenders/bare-client.js";
import { teamwright } from "./peer/contenders/teamwright.js";
import { contest } from "./peer/contest.js";
import { MEASURES } from "./peer/measures.js";
import { startModel } from "./peer/model.js";
import { report } from "./peer/report.js";

const CONTENDERS = { studio: autogenStudio, bare: bareClient, teamwright };
/** Scripts beside this one, each with a target of its own. */
const FURTHER = ["first-call", "for-each", "step", "eval", "heap", "lists", "costly-inputs"];

function listOption(flags, description, choices) {
  const parse = (text) => {
    const names = text.split(",");
    if (names.every((name) => choices.includes(name))) return names;
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.`);
  };
  program.option(flags, description, parse, choices);
}

listOption("--rows <names>", "what to measure, with commas between", [...Object.keys(MEASURES), ...FURTHER]);
listOption("--contenders <names>", "whom to measure, with commas between", Object.keys(CONTENDERS));
program.option("--profile <folder>", "write a CPU profile of each Teamwright process there");
const { rows, contenders, profile } = program.parse().opts();
if (process.platform !== "linux") program.error("The bench reads CPU time and memory from /proc; run it on Linux.");

const names = rows.filter((row) => row in MEASURES);
if (names.length) {
  for (const name of contenders) CONTENDERS[name].install?.();
  console.log(`Node ${process.version}, ${availableParallelism()} cores, load average ${loadavg()[0].toFixed(1)}`);
  const options = { nodeFlags: profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`] : [] };
  const model = await startModel();
  const entered = Object.fromEntries(contenders.map((name) => [name, CONTENDERS[name]]));
  const figures = await contest(entered, { names, model, options });
  model.stop();
  if (!report(figures)) process.exitCode = 1;
}

for (const name of rows.filter((row) => FURTHER.includes(row))) {
  console.log(`\nbench/${name}.js`);
  if (spawnSync(process.execPath, [`bench/${name}.js`], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
