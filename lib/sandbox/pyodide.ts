import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { BASE_ENVIRONMENT, NO_ENVIRONMENT } from "./environment";
import { packagesFolder, runtimeFolder } from "./folders";
import { memoryLimitMegabytes } from "./limits";
import { type Confinement, INSIDE, type Program, type PythonBuild, type Sandbox } from "./sandbox";
import { killOnParentExit } from "./watchdog";

const PAGES_PER_MEGABYTE = 16;
const MAX_PAGES = 65_536;
/** Pyodide comes with none. */
const TIME_ZONES = "/usr/share/zoneinfo";

const lockSchema = z.object({ info: z.object({ python: z.string(), abi_version: z.string() }) });

function folderOfPackage(name: string, from: string): string {
  return dirname(createRequire(from).resolve(`${name}/package.json`));
}

async function buildIn(home: string): Promise<PythonBuild> {
  const { info } = lockSchema.parse(JSON.parse(await readFile(join(home, "pyodide-lock.json"), "utf8")));
  const platform = `pyemscripten_${info.abi_version}_wasm32`;
  return { version: info.python.split(".", 2).join("."), tag: platform, libraries: [], platform };
}

/** Node's own restrictions. Pyodide alone is no sandbox: it hands Python all of JavaScript. */
function nodeFlags(readable: string[], writable: string[]): string[] {
  const wild = [...readable, ...writable].find((path) => path.includes("*"));
  if (wild) throw new TeamwrightError("bad_request", `Node reads the * in ${wild} as a wildcard; rename the folder.`);
  const megabytes = memoryLimitMegabytes();
  return [
    process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission",
    ...readable.map((path) => `--allow-fs-read=${path}`),
    ...writable.map((path) => `--allow-fs-write=${path}`),
    "--disallow-code-generation-from-strings",
    `--wasm-max-mem-pages=${Math.min(megabytes * PAGES_PER_MEGABYTE, MAX_PAGES)}`,
    `--max-old-space-size=${megabytes}`,
    "--no-warnings",
  ];
}

/** Python compiled to WebAssembly, in a Node process of its own. It works wherever Node does. */
export async function openPyodide(reason: string): Promise<Sandbox> {
  const runtime = realpathSync(runtimeFolder());
  const host = join(runtime, "pyodide-host.mjs");
  const home = folderOfPackage("pyodide", host);
  // Pyodide imports this as it loads.
  const webSockets = folderOfPackage("ws", join(home, "package.json"));
  const python = await buildIn(home);

  const start = ({ language, file }: Program, confinement: Confinement): ChildProcess => {
    const { folder, appdir, shared, modules, environment } = confinement;
    if (language === "shell") {
      throw new TeamwrightError("unavailable", "The Pyodide sandbox has no shell; write the code in Python.");
    }
    const mounts = [
      { path: runtime, inside: INSIDE.runtime, writable: false },
      { path: packagesFolder(appdir, python), inside: INSIDE.packages, writable: false },
      { path: realpathSync(folder), inside: INSIDE.work, writable: true },
      ...(modules ? [{ path: modules.path, inside: INSIDE.modules, writable: false }] : []),
      ...(existsSync(TIME_ZONES) ? [{ path: realpathSync(TIME_ZONES), inside: TIME_ZONES, writable: false }] : []),
      ...(shared ? [{ ...shared, inside: shared.path.replace(/^\w:/, "").replaceAll("\\", "/") }] : []),
    ];
    const flags = nodeFlags(
      [home, webSockets, ...mounts.map(({ path }) => path)],
      mounts.filter(({ writable }) => writable).map(({ path }) => path),
    );
    const settings = { home, mounts, file, inside: INSIDE, environment: { ...environment, ...BASE_ENVIRONMENT } };
    const child = spawn(process.execPath, [...flags, host], {
      cwd: runtime,
      env: NO_ENVIRONMENT,
      stdio: ["pipe", "pipe", "pipe", "pipe", "pipe"],
      detached: process.platform !== "win32",
    });
    // If the child has gone before it reads them, its exit says why.
    child.stdin.on("error", () => {}).end(JSON.stringify(settings));
    return killOnParentExit(child);
  };

  return {
    description: {
      kind: "pyodide",
      name: `Pyodide (Python ${python.version} in WebAssembly)`,
      reason,
      stops: [
        "Reading or writing your files, beyond the work folder and a granted folder",
        "Reading the server's environment, its data or secrets that were not granted",
        "Starting programs",
        "Running past the time limit, or past the memory limit in Python's own heap",
      ],
      doesNotStop: [
        "Code written to break out: the limits are Node's, not the operating system's, and are best effort",
        "Network use by such code: Python's sockets are switched off, but the process is not isolated from the network",
        "Filling the disk through the work folder, or memory through /tmp and JavaScript buffers",
      ],
      lacks: [
        "Shell scripts, subprocesses and threads",
        "The network",
        "Compiled packages with no WebAssembly wheel, such as numpy, pandas and matplotlib",
      ],
    },
    python,
    spawn: start,
    startSignalOf: (child) => child.stdio[4],
  };
}
