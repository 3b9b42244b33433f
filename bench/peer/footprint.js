// What a server takes of the machine. CPU and memory cover its whole process tree, and are read from Linux's /proc.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const TICK_MS = 10;

/** Undefined for a process that has just ended. */
function readProcess(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ").map(Number);
    const [, kilobytes = 0] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8")) ?? [];
    // User and system time, its own and that of its children that have ended.
    const ticks = fields[11] + fields[12] + fields[13] + fields[14];
    return { pid: Number(pid), parent: fields[1], cpuMs: ticks * TICK_MS, bytes: kilobytes * 1024 };
  } catch (error) {
    if (error.code !== "ENOENT" && error.code !== "ESRCH") throw error;
  }
}

function sumOverTree(root, figure) {
  const all = readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) && readProcess(name)) || []);
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree.reduce((sum, member) => sum + member[figure], 0);
}

export const cpuMsOf = (pid) => sumOverTree(pid, "cpuMs");
export const residentBytesOf = (pid) => sumOverTree(pid, "bytes");

export function bytesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
  return files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
}

/** Returns a function that gives the share of the CPU time wanted since then that a virtual machine's host withheld. */
export function watchSteal() {
  const read = () => readFileSync("/proc/stat", "utf8").split(/\s+/).slice(1, 9).map(Number);
  const before = read();
  return () => {
    const [user, nice, system, , , , , steal] = read().map((ticks, index) => ticks - before[index]);
    return steal / (user + nice + system + steal);
  };
}
