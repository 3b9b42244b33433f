// Finds the recorded cases and holds a command to one.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { firstDifference } from "./compare.mjs";
import { play } from "./play.mjs";

/** `{name, file, testCase}` for each case whose `group/name` matches `only`. */
export async function readCases(folder, only = "") {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith(".json")).sort();
  const names = files.map((file) => file.slice(0, -".json".length)).filter((name) => new RegExp(only).test(name));
  return Promise.all(
    names.map(async (name) => {
      const file = join(folder, `${name}.json`);
      return { name, file, testCase: JSON.parse(await readFile(file, "utf8")) };
    }),
  );
}

/** Throws at the first difference. */
export async function check(testCase, commands) {
  if (!testCase.expected) throw new Error("The case has not been recorded.");
  for (const [index, { outcome, stderr, refused }] of (await play(testCase, commands)).entries()) {
    const difference = firstDifference(testCase.expected[index], outcome, `expected[${index}]`);
    if (!difference) continue;
    const show = (value) => JSON.stringify(value)?.slice(0, 600) ?? "(absent)";
    const notes = [
      ...refused.map((why) => `refused:  ${why}`),
      ...stderr
        .split("\n")
        .filter(Boolean)
        .slice(-3)
        .map((line) => `stderr:   ${line}`),
    ];
    throw new Error(
      [
        `at ${difference.path}`,
        `expected: ${show(difference.expected)}`,
        `actual:   ${show(difference.actual)}`,
        ...notes,
      ].join("\n  "),
    );
  }
}
