import { type ChildProcess, spawn } from "node:child_process";
import { NO_ENVIRONMENT } from "./environment";

/** Kills a child that was spawned `detached`, with its process group, where a sandbox that is still starting lives. */
export function kill(child: ChildProcess): void {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // Windows has no process groups.
    child.kill("SIGKILL");
  }
}

/**
 * Ends a `detached` child when this process dies, however it dies: code in an endless loop would never notice. A shell
 * waits on a pipe that only our death closes. Windows ends children by itself.
 */
export function killOnParentExit(child: ChildProcess): ChildProcess {
  if (process.platform === "win32" || child.pid === undefined) return child;
  const watchdog = spawn("/bin/sh", ["-c", 'read -r line; kill -s KILL -- "-$0"', String(child.pid)], {
    env: NO_ENVIRONMENT,
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  watchdog.on("error", () => kill(child));
  child.once("exit", () => watchdog.kill("SIGKILL"));
  return child;
}
