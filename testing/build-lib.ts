import { execFileSync } from "node:child_process";

/** Worker threads start from dist/, so it must match the sources under test. */
export function setup() {
  execFileSync(process.execPath, ["scripts/setup.js", "--no-pages"], { stdio: "inherit" });
}
