// Docker and Podman, through their command lines.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { tmpdir } from "node:os";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { type Deadline, type ScriptResult, waitForExit } from "@/lib/sandbox/wait-for-exit";

const SETTING = "TEAMWRIGHT_CONTAINER_ENGINE";
const PROBE_SECONDS = 30;

export interface Engine {
  command: string;
  /** A command named docker may be Podman. */
  isPodman: boolean;
  /** Root in its containers is the user who runs it. */
  isRootless: boolean;
}

/**
 * In a process group of its own, so that Ctrl-C leaves the cleaning up to us, and away from the user's folder, where
 * Podman would leave a file named `oom` when a container runs out of memory.
 */
export function spawnEngine(
  command: string,
  args: string[],
  variables: Record<string, string> = {},
): ChildProcessWithoutNullStreams {
  const child = spawn(command, args, {
    cwd: tmpdir(),
    env: { ...process.env, ...variables },
    detached: process.platform !== "win32",
  });
  // If it has gone before it reads its input, its exit says why.
  child.stdin.on("error", () => {});
  return child;
}

export function runEngine(
  command: string,
  args: string[],
  options: Deadline & { input?: string; variables?: Record<string, string> },
): Promise<ScriptResult> {
  const child = spawnEngine(command, args, options.variables);
  child.stdin.end(options.input);
  return waitForExit(child, options);
}

/** Why a command of the engine failed, from the end of its error output. */
export function errorMessageOf({ stderr, exitCode, timedOut }: ScriptResult): string {
  if (timedOut) return "it did not answer in time";
  const lines = stderr.trim().split("\n");
  return (lines.find((line) => /error|cannot/i.test(line)) ?? lines.at(-1))?.slice(0, 500) || `exit code ${exitCode}`;
}

async function probe(command: string): Promise<Engine | string> {
  try {
    const info = await runEngine(command, ["info"], { timeoutSeconds: PROBE_SECONDS });
    if (info.exitCode !== 0) return `${command} does not work: ${errorMessageOf(info)}`;
    const { stdout } = info;
    return {
      command,
      isPodman: stdout.includes("buildahVersion"),
      isRootless: /^[ \t]*rootless(: true)?$/m.test(stdout),
    };
  } catch (error) {
    return systemCodeOf(error) === "ENOENT" ? `${command} is not installed` : `${command}: ${messageOf(error)}`;
  }
}

const found = new Map<string, Engine>();

/** The engine that the setting names, else the first that works. A failure is not remembered, so one can be started. */
export async function findEngine(): Promise<Engine> {
  const setting = process.env[SETTING]?.trim() ?? "";
  const failures: string[] = [];
  for (const command of setting ? [setting] : ["docker", "podman"]) {
    const engine = found.get(setting) ?? (await probe(command));
    if (typeof engine === "string") {
      failures.push(engine);
      continue;
    }
    found.set(setting, engine);
    return engine;
  }
  throw new TeamwrightError(
    "unavailable",
    `The container executor found no engine (${failures.join("; ")}); install and start Docker or Podman, or choose the Sandbox executor (LocalCommandLineCodeExecutor) instead.`,
  );
}
