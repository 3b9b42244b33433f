import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { delimiter, isAbsolute, join } from "node:path";
import type { Writable } from "node:stream";
import { TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";
import { bubblewrapArguments, type Capabilities } from "./bubblewrap-arguments";
import { NO_ENVIRONMENT } from "./environment";
import { MEGABYTE, memoryLimitMegabytes } from "./limits";
import type { Confinement, Program, Sandbox, SandboxDescription } from "./sandbox";
import { findSystemPython, type SystemPython } from "./system-python";
import { waitForExit } from "./wait-for-exit";
import { killOnParentExit } from "./watchdog";

const LARGEST_FILE = 1024 * MEGABYTE;
const MAX_PROCESSES = 512;

/** Strongest first. */
const CAPABILITIES: Capabilities[] = [true, false].flatMap((recent) => [true, false].map((proc) => ({ recent, proc })));

function describe(python: SystemPython, { recent }: Capabilities): SandboxDescription {
  return {
    kind: "os",
    name: `bubblewrap around Python ${python.version}`,
    stops: [
      "Reading or writing your files, beyond the work folder and a granted folder",
      "Reading the server's environment, its data or secrets that were not granted",
      "Using the network without a grant",
      "Seeing or signalling other processes",
      "Running past the time limit, or past the memory limit in one process",
    ],
    doesNotStop: [
      "Reading the system's programs and libraries, and the packages of this Python",
      "With the network grant, reaching any address, this machine's services and your local network included",
      "Filling the disk through the work folder, or using much memory or time across many processes",
      ...(recent ? [] : ["Filling memory through /tmp, which this bubblewrap cannot limit"]),
      "Exploiting a flaw in the Linux kernel",
    ],
    lacks: [],
  };
}

function sandboxWith(bwrap: string, python: SystemPython, capabilities: Capabilities): Sandbox {
  const start = ({ language, file }: Program, confinement: Confinement): ChildProcess => {
    const options = bubblewrapArguments(python, capabilities, confinement);
    if (options.some((option) => option.includes("\0"))) {
      throw new TeamwrightError("bad_request", "A granted secret or folder holds a NUL character; remove it.");
    }
    const limits = [`--as=${memoryLimitMegabytes() * MEGABYTE}`, `--fsize=${LARGEST_FILE}`, "--core=0"];
    // Older systems count all of the user's processes against this limit, not just the sandbox's.
    if (capabilities.recent) limits.push(`--nproc=${MAX_PROCESSES}`);
    const shell = existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh";
    const command = ["prlimit", ...limits, "--", language === "python" ? python.executable : shell, "--", file];
    // The options go through a pipe, because they hold secrets and a command line is public.
    const child = spawn(bwrap, ["--args", "4", ...command], {
      env: NO_ENVIRONMENT,
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
      detached: true,
    });
    // If bubblewrap has gone before it reads them, its exit says why.
    (child.stdio[4] as Writable).on("error", () => {}).end(`${options.join("\0")}\0`);
    return killOnParentExit(child);
  };
  return { description: describe(python, capabilities), python, spawn: start };
}

/** What went wrong when the sandbox ran a script, if anything. */
async function probe(sandbox: Sandbox): Promise<string | undefined> {
  const { folder, remove } = makeScratch();
  try {
    await writeFile(join(folder, "probe.py"), "");
    const child = sandbox.spawn({ language: "python", file: "probe.py" }, { folder, appdir: folder });
    const { exitCode, stderr } = await waitForExit(child, { timeoutSeconds: 30 });
    return exitCode === 0 ? undefined : stderr.trim().split("\n").at(-1) || `exit code ${exitCode}`;
  } finally {
    remove();
  }
}

/** The OS sandbox if it really works here, or else a sentence that says why not and what to do. */
export async function openBubblewrap(): Promise<Sandbox | string> {
  if (process.platform !== "linux") return "The OS sandbox needs Linux; run Teamwright there or in WSL to have it.";
  const bwrap = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "bwrap"))
    .find((path) => isAbsolute(path) && existsSync(path));
  if (!bwrap) return "bubblewrap is not installed; install the bubblewrap package and restart.";
  const python = await findSystemPython();
  if (!python) return "Python 3.10 or later was not found; install it, or name it in TEAMWRIGHT_PYTHON, and restart.";
  let failure: string | undefined;
  for (const capabilities of CAPABILITIES) {
    const sandbox = sandboxWith(bwrap, python, capabilities);
    failure = await probe(sandbox);
    if (!failure) return sandbox;
  }
  return `bubblewrap does not work here (${failure}); allow it to create user namespaces and restart.`;
}
