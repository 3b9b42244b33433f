import { spawn } from "node:child_process";
import { lstat, readdir, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";
import { proxyEnvironment } from "@/lib/security/outbound/proxy-settings";
import { currentSandbox } from "../choose";
import { packagesFolder } from "../folders";
import type { PythonBuild } from "../sandbox";
import { findSystemPython } from "../system-python";
import { waitForExit } from "../wait-for-exit";
import { killOnParentExit } from "../watchdog";
import { PACKAGE_NAME } from "./requirements";

const INSTALL_SECONDS = 900;

/** `name==version` of what is installed, so that a new package cannot change what another tool relies on. */
async function pinsOf(folder: string): Promise<string[]> {
  const matches = (await readdir(folder)).map((entry) => /^(\w[\w.]*)-([\w.+!]+)\.dist-info$/.exec(entry));
  return matches.flatMap((match) => (match ? [`${match[1]}==${match[2]}`] : []));
}

/** Moves in what is not there yet. Folders are merged, because packages can share one. */
async function merge(from: string, into: string): Promise<void> {
  for (const entry of await readdir(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(into, entry.name)];
    const present = await lstat(target).catch(() => undefined);
    if (!present) await rename(source, target);
    else if (present.isDirectory() && entry.isDirectory()) await merge(source, target);
  }
}

function pipArguments({ platform, version }: PythonBuild, names: string[]): string[] {
  return [
    ...["-I", "-m", "pip", "install", "--quiet", "--no-input", "--no-user", "--disable-pip-version-check"],
    // A wheel is only unpacked. A source package would run its build script here, outside the sandbox.
    ...["--only-binary", ":all:", "--target", "new", "--constraint", "pins.txt"],
    ...(platform ? ["--platform", platform, "--python-version", version, "--no-compile"] : []),
    ...["--", ...names],
  ];
}

function explain(stderr: string, python: PythonBuild, folder: string): string {
  if (stderr.includes("No module named pip")) return "this Python has no pip; install pip for it";
  if (/conflicting dependencies|\(constraint\)/.test(stderr)) {
    return `pip found no versions that have wheels and suit those installed; delete ${folder} to start afresh`;
  }
  if (stderr.includes("CERTIFICATE_VERIFY_FAILED")) {
    return "the certificate of the package index is not trusted; if a proxy or your organization signed it, set NODE_EXTRA_CA_CERTS to a PEM file with that authority's certificate, and start Teamwright again";
  }
  if (stderr.includes("ProxyError")) {
    const answer = /Tunnel connection failed: (\d{3}[\w ]*)/.exec(stderr)?.[1] ?? "no answer";
    return `pip did not get through the proxy (${answer}); check the address, user name and password in HTTPS_PROXY, or add the package index to NO_PROXY`;
  }
  const said = stderr.trim().split("\n").at(-1) || "nothing";
  const where = python.platform ? "for Pyodide" : `for Python ${python.version}`;
  return `pip said “${said}”; check the connection, and that a package of that name has a wheel ${where}`;
}

async function install(names: string[], appdir: string, signal: AbortSignal): Promise<void> {
  const fail = (why: string): Error =>
    new TeamwrightError("unavailable", `Could not install ${names.join(", ")}: ${why}.`);
  if (!names.every((name) => PACKAGE_NAME.test(name))) throw fail("only plain package names are allowed");
  signal.throwIfAborted();
  const [{ python }, host] = await Promise.all([currentSandbox(), findSystemPython()]);
  if (!host) throw fail("that takes Python 3.10 or later with pip on this machine; install it");
  const folder = packagesFolder(appdir, python);
  const { folder: staging, remove } = makeScratch(dirname(folder));
  try {
    await writeFile(join(staging, "pins.txt"), (await pinsOf(folder)).join("\n"));
    // It has the server's environment, so the user's index applies.
    const pip = spawn(host.executable, pipArguments(python, names), {
      cwd: staging,
      env: { ...process.env, ...proxyEnvironment(), PIP_REQUIRE_VIRTUALENV: "false" },
      stdio: ["ignore", "pipe", "pipe"],
      detached: process.platform !== "win32",
    });
    const { exitCode, stderr } = await waitForExit(killOnParentExit(pip), { timeoutSeconds: INSTALL_SECONDS, signal });
    if (exitCode !== 0) throw fail(explain(stderr, python, folder));
    await merge(join(staging, "new"), folder);
  } finally {
    remove();
  }
}

let queue: Promise<unknown> = Promise.resolve();

/**
 * Installs into the data folder, for every sandbox of this Python. The caller has the consent. Installs take turns,
 * and `wanted` is asked when this one's comes, because an earlier one may have brought the same packages.
 */
export function installPackages(wanted: () => Promise<string[]>, appdir: string, signal: AbortSignal): Promise<void> {
  const installed = queue.then(async () => {
    const names = await wanted();
    if (names.length) await install(names, appdir, signal);
  });
  queue = installed.catch(() => {});
  return installed;
}
