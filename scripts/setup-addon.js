// SQLite's addon is native code. It is downloaded for the versions of Node that have a prebuilt one, and else compiled.
import { spawnSync } from "node:child_process";

const PREBUILT_FOR_NODE = [22, 24, 25, 26];

export const ADDON_REMEDY =
  "Use Node 22, for which the addon is downloaded from github.com, or install Python 3, make and a C++ compiler " +
  "(`sudo apt install python3 build-essential` on Debian and Ubuntu, `xcode-select --install` on macOS).";

/** An addon that was built for another major version of Node does not load. */
export function addonLoads() {
  const script = "require('better-sqlite3')(':memory:')";
  return spawnSync(process.execPath, ["--input-type=commonjs", "-e", script]).status === 0;
}

/**
 * Says why this machine cannot get the addon, if that is known before trying. On Windows it never is, because the
 * compiler there is not on PATH.
 * @param {string} nodeVersion
 * @param {NodeJS.ProcessEnv} env
 */
export function addonProblem(nodeVersion = process.versions.node, env = process.env) {
  const major = Number.parseInt(nodeVersion, 10);
  if (PREBUILT_FOR_NODE.includes(major) || process.platform === "win32") return undefined;
  const tools = {
    "Python 3": [env.NODE_GYP_FORCE_PYTHON, env.npm_config_python, env.PYTHON, "python3", "python"],
    make: [env.MAKE, "make", "gmake"],
    "a C++ compiler": [env.CXX?.split(" ")[0], "g++", "c++"],
  };
  const missing = Object.entries(tools)
    .filter(([, names]) => !names.some((name) => name && spawnSync(name, ["--version"], { env }).status === 0))
    .map(([tool]) => tool);
  if (!missing.length) return undefined;
  const list = new Intl.ListFormat("en-GB").format(missing);
  return `On Node ${major} SQLite's addon must be compiled, and this machine lacks ${list}. ${ADDON_REMEDY}`;
}
