import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFile } from "@/testing/files";
import { addonProblem } from "./setup-addon.js";

const noTools = () => ({ PATH: dirname(temporaryFile("")) });

test("Node 20 needs a compiler, and the message names what is missing and a Node that needs none", () => {
  expect(addonProblem("20.19.0", noTools())).toMatch(/lacks Python 3, make and a C\+\+ compiler\. Use Node 22/);
  const program = process.execPath;
  expect(addonProblem("20.19.0", { ...noTools(), PYTHON: program, MAKE: program })).toMatch(/lacks a C\+\+ compiler\./);
  expect(addonProblem("22.12.0", noTools())).toBeUndefined();
});

/** Set-up in a folder where nothing is installed, and no program can be found. */
function setUp(prepare = (_folder: string) => {}) {
  const env = noTools();
  const packages = { "node_modules/wanted": { version: "1.0.0" } };
  writeFileSync(join(env.PATH, "package-lock.json"), JSON.stringify({ packages }));
  prepare(env.PATH);
  const script = join(import.meta.dirname, "setup.js");
  const { status, stderr } = spawnSync(process.execPath, [script], { cwd: env.PATH, env, encoding: "utf8" });
  return [status, stderr];
}

test.runIf(addonProblem(process.versions.node, { PATH: "" }))("set-up says so before it installs anything", () => {
  expect(setUp()).toEqual([1, expect.stringMatching(/^On Node \d+ SQLite's addon must be compiled.*\n$/)]);
});

test("set-up does not reinstall packages that it shares through a link", () => {
  const link = (folder) => symlinkSync(noTools().PATH, join(folder, "node_modules"), "junction");
  expect(setUp(link)).toEqual([1, expect.stringMatching(/^node_modules is a link/)]);
});
