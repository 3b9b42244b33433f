// JavaScript, because the set-up script uses it before anything is built.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const ON_MACOS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

/**
 * The user's Chrome or Chromium: `CHROMIUM_PATH`, else one on PATH or in its usual place.
 * @param {Record<string, string | undefined>} environment
 */
export function findBrowser(environment = process.env) {
  const folders = (environment.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = folders.flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const onWindows = [environment.PROGRAMFILES, environment["PROGRAMFILES(X86)"], environment.LOCALAPPDATA].flatMap(
    (folder) => (folder ? join(folder, "Google", "Chrome", "Application", "chrome.exe") : []),
  );
  return environment.CHROMIUM_PATH || [...onPath, ...ON_MACOS, ...onWindows].find((path) => existsSync(path));
}
