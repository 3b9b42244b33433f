// Installs and builds whatever is missing or out of date. It runs before any dependency exists.
// `--no-types` leaves out the library's types, and `--no-pages` the studio's pages as well.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ADDON_REMEDY, addonLoads, addonProblem } from "./setup-addon.js";

const LIB_SOURCES = ["lib", "db", "scripts", "package-lock.json", "tsconfig.json"];
const PAGE_SOURCES = [
  "app",
  "components",
  "lib",
  "next.config.ts",
  "postcss.config.js",
  "package-lock.json",
  "tsconfig.json",
];

/**
 * @param {string} announcement
 * @param {string} command
 * @param {string[]} args
 */
async function step(announcement, command, args, remedy = "Fix what it reports above, then run the command again.") {
  console.error(announcement);
  // SQLite compiles far faster at -O1 than at the addon's -O3, and inserts, reads and searches about as fast.
  const env = { CFLAGS: "-O1", ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
  const shell = command === "npm" && process.platform === "win32";
  const [status] = await once(spawn(command, args, { stdio: ["ignore", 2, 2], env, shell }), "exit");
  if (status !== 0) throw new Error(`This step failed: “${announcement}” ${remedy}`);
}

/** @param {string} lockFile @returns {Record<string, {version?: string, optional?: boolean}>} */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

/** npm writes its own lock into node_modules last, so an interrupted install does not count. */
function isInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  const wanted = Object.entries(packagesIn("package-lock.json")).filter(([path, { optional }]) => path && !optional);
  return wanted.every(([path, { version }]) => installed[path]?.version === version);
}

/** @param {string[]} sources */
function fingerprint(sources) {
  const files = sources
    .flatMap((source) =>
      statSync(source).isDirectory()
        ? readdirSync(source, { recursive: true }).map((name) => join(source, String(name)))
        : source,
    )
    .filter((file) => !/\.test\.tsx?$|_cache|__pycache__/.test(file) && statSync(file).isFile())
    .sort();
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash("sha256")).digest("hex");
}

/**
 * @param {string} folder
 * @param {string[]} sources
 * @param {() => Promise<void>} build
 */
async function buildIfStale(folder, sources, build) {
  const [stamp, wanted] = [join(folder, "built-from"), fingerprint(sources)];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  // A build that is interrupted must leave no stamp, even if the sources then change back.
  rmSync(stamp, { force: true });
  await build();
  mkdirSync(folder, { recursive: true });
  writeFileSync(stamp, wanted);
}

async function installAddon() {
  const announcement = "Installing SQLite's addon. If it has to be compiled, that takes a minute or two.";
  await step(announcement, "npm", ["rebuild", "better-sqlite3", "--global=false"], ADDON_REMEDY);
  if (!addonLoads())
    throw new Error("SQLite's addon does not load; check that npm's settings ignore-scripts and nodedir are unset.");
}

async function build() {
  /** @type {(announcement: string, ...args: string[]) => () => Promise<void>} */
  const node =
    (announcement, ...args) =>
    () =>
      step(announcement, process.execPath, args);

  await buildIfStale("dist", LIB_SOURCES, node("Building the command.", "scripts/build-lib.js"));
  if (process.argv.includes("--no-pages")) return;
  if (!process.argv.includes("--no-types"))
    await buildIfStale("dist/types", LIB_SOURCES, node("Writing the library's types.", "scripts/build-types.js"));
  // Webpack, because a Turbopack build relies on links that `npm pack` drops.
  const next = ["node_modules/next/dist/bin/next", "build", "--webpack"];
  await buildIfStale(".next", PAGE_SOURCES, node("Building the studio.", ...next));
}

async function setUp() {
  const hasPackages = isInstalled();
  // `npm ci` would empty the folder that the link leads to.
  if (!hasPackages && lstatSync("node_modules", { throwIfNoEntry: false })?.isSymbolicLink())
    throw new Error(
      "node_modules is a link to packages that differ from package-lock.json; update them, or remove it.",
    );
  const hasAddon = hasPackages && addonLoads();
  const problem = !hasAddon && addonProblem();
  if (problem) throw new Error(problem);

  // Only the addon needs its install script, which runs beside the builds. This file is also the `prepare` script,
  // by which an install from git builds, so with scripts `npm ci` would start it again.
  if (!hasPackages)
    await step("Installing dependencies.", "npm", ["ci", "--ignore-scripts", "--include=dev", "--global=false"]);
  // A failure waits for the other job, so that no process is left running.
  for (const result of await Promise.allSettled([hasAddon || installAddon(), build()])) {
    if (result.status === "rejected") throw result.reason;
  }
}

await setUp().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
