// Real faults for the SQLite file of a studio in another process. Each returns the function that clears it.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { onTestFinished } from "vitest";

/** `prlimit` is Linux's. */
export const canFillDisk = !spawnSync("prlimit", ["--version"]).error;

/** No file of the process can be written to. Only the soft limit is set, so that any user may lift it again. */
export function fillDisk({ child }) {
  const limit = (bytes) => execFileSync("prlimit", [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
  limit(1);
  return () => limit("unlimited");
}

export function lockDatabase({ appdir }) {
  const other = new Sqlite(join(appdir, "teamwright.db"));
  other.exec("begin immediate");
  const unlock = () => void other.close();
  onTestFinished(unlock);
  return unlock;
}
