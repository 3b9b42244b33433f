// Installs and builds whatever is missing or out of date. It runs before any dependency exists.
// `--no-pages` leaves out the slow builds: the studio's pages and the library's types.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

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
function step(announcement, command, args) {
  console.error(announcement);
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", TEAMWRIGHT_SETTING_UP: "1" };
  const shell = command === "npm" && process.platform === "win32";
  if (spawnSync(command, args, { stdio: ["ignore", 2, 2], env, shell }).status === 0) return;
  console.error(`That step failed. Fix what it reports above, then run the command again.`);
  process.exit(1);
}

/** @param {string} lockFile @returns {Record<string, {version?: string, optional?: boolean}>} */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

/** npm writes its own lock into node_modules last, so an interrupted install does not count. */
function isInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  const wanted = Object.entries(packagesIn("package-lock.json")).filter(([path, { optional }]) => path && !optional);
  if (!wanted.every(([path, { version }]) => installed[path]?.version === version)) return false;
  // SQLite's addon is compiled for one major version of Node.
  return (
    spawnSync(process.execPath, ["--input-type=commonjs", "-e", "require('better-sqlite3')(':memory:')"]).status === 0
  );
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
 * @param {() => void} build
 */
function buildIfStale(folder, sources, build) {
  const [stamp, wanted] = [join(folder, "built-from"), fingerprint(sources)];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  build();
  mkdirSync(folder, { recursive: true });
  writeFileSync(stamp, wanted);
}

// This is also the `prepare` script, by which an install from git builds, so the `npm ci` below starts it again.
if (process.env.TEAMWRIGHT_SETTING_UP) process.exit(0);

if (!isInstalled())
  step("Installing dependencies. The first time takes a few minutes.", "npm", [
    "ci",
    "--include=dev",
    "--global=false",
  ]);

buildIfStale("dist", LIB_SOURCES, () => step("Building the command.", process.execPath, ["scripts/build-lib.js"]));

if (!process.argv.includes("--no-pages")) {
  buildIfStale("dist/types", LIB_SOURCES, () =>
    step("Writing the library's types.", process.execPath, ["scripts/build-types.js"]),
  );
  // Webpack, because a Turbopack build relies on links that `npm pack` drops.
  buildIfStale(".next", PAGE_SOURCES, () =>
    step("Building the studio.", process.execPath, ["node_modules/next/dist/bin/next", "build", "--webpack"]),
  );
}
