// Starting a process costs far more than most queries, so one that has answered waits a while for the next.
import { type ChildProcess, fork } from "node:child_process";
import { runtimeFile } from "./runtime-file";

const PROGRAM = runtimeFile("query-process.js");
const IDLE_MS = 30_000;
const MOST_IDLE = 2;

/** Each with the timer that ends it. */
const idle = new Map<ChildProcess, NodeJS.Timeout>();

function forget(child: ChildProcess): void {
  clearTimeout(idle.get(child));
  idle.delete(child);
}

function end(child: ChildProcess): void {
  forget(child);
  child.kill("SIGKILL");
}

/** It has none of our environment. */
function start(): ChildProcess {
  const { SystemRoot, NODE_EXTRA_CA_CERTS, NODE_ENV } = process.env;
  const env = { SystemRoot, NODE_EXTRA_CA_CERTS, NODE_ENV };
  const child = fork(PROGRAM, { env, execArgv: [], serialization: "advanced", stdio: "ignore" });
  return child.once("disconnect", () => forget(child));
}

export function takeProcess(): ChildProcess {
  const child = [...idle.keys()].at(-1) ?? start();
  forget(child);
  child.ref();
  child.channel?.ref();
  return child;
}

/** An idle process does not keep ours from exiting, and exits with it. */
export function keepProcess(child: ChildProcess): void {
  child.unref();
  child.channel?.unref();
  if (idle.size < MOST_IDLE) idle.set(child, setTimeout(end, IDLE_MS, child).unref());
  else end(child);
}
