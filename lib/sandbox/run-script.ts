import { currentSandbox } from "./choose";
import type { Confinement, Program } from "./sandbox";
import { type Deadline, type ScriptResult, waitForExit } from "./wait-for-exit";

/**
 * Runs a file of the work folder to its end; put it there with `writeWorkFile`. Nothing that it started outlives it.
 * Throws for a shell script where the sandbox has no shell.
 */
export async function runScript(program: Program, confinement: Confinement, deadline: Deadline): Promise<ScriptResult> {
  const sandbox = await currentSandbox();
  deadline.signal?.throwIfAborted();
  const child = sandbox.spawn(program, confinement);
  return waitForExit(child, deadline, sandbox.startSignalOf?.(child));
}
