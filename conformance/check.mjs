// Checks a command against the recorded cases, or records them. See README.md.
import { writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { check, readCases } from "./cases.mjs";
import { openCommand } from "./command.mjs";
import { format, record } from "./record.mjs";

const USAGE =
  "Usage: check.mjs [--cases DIR] [--only REGEX] [--record] [--jobs N] [--timeout SECONDS] [--cross PYTHON] -- COMMAND...";
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

const { values: options, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: "string", default: beside("cases") },
    only: { type: "string", default: "" },
    record: { type: "boolean" },
    jobs: { type: "string", default: "2" },
    timeout: { type: "string", default: "60" },
    cross: { type: "string" },
  },
});

async function work(queue, tally) {
  const command = openCommand(words, Number(options.timeout));
  const oracle = options.cross && openCommand([options.cross, beside("oracle.py")], Number(options.timeout));
  const orders = oracle
    ? [
        [oracle, command],
        [command, oracle],
      ]
    : [[command]];
  for (const { name, file, testCase } of queue) {
    try {
      if (options.record) await writeFile(file, `${format(await record(testCase, command))}\n`);
      else for (const commands of orders) await check(testCase, commands);
      tally.passed++;
    } catch (error) {
      console.log(`FAIL ${name}: ${testCase.about}\n  ${error.message}`);
      tally.failed++;
    }
  }
  command.close();
  if (oracle) oracle.close();
}

const found = await readCases(options.cases, options.only);
const cases = found.filter(({ testCase }) => !options.cross || testCase.steps.length > 1);
const jobs = Math.min(Number(options.jobs), cases.length);
if (!words.length || !(jobs >= 1)) {
  console.error(cases.length ? USAGE : "No case matches.");
  process.exit(2);
}
const [queue, tally] = [cases.values(), { passed: 0, failed: 0 }];
await Promise.all(Array.from({ length: jobs }, () => work(queue, tally)));
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed ? 1 : 0;
