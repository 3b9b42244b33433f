import { execFileSync } from "node:child_process";
import { connect } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";

const socketIn = (folder) => join(folder, "probe.sock");

/** The environment that loads the probe into a studio. */
export function probedIn(folder) {
  return { NODE_OPTIONS: `--import=${new URL("probe.js", import.meta.url)}`, PROBE_SOCKET: socketIn(folder) };
}

/** The ids of the processes below `root`. One that has ended and was never waited for counts too. */
export function descendantsOf(root) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
  const all = rows.map((row) => row.trim().split(/\s+/).map(Number));
  const tree = [root];
  for (const pid of tree) tree.push(...all.filter(([, parent]) => parent === pid).map(([child]) => child));
  return tree.slice(1);
}

/** Its collected heap in bytes, and how many timers, listeners and child processes it has. */
export async function takeCensus(folder, pid) {
  return { ...(await json(connect(socketIn(folder)))), processes: descendantsOf(pid).length };
}
