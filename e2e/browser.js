import { existsSync } from "node:fs";
import { findBrowser } from "../lib/browser/find-browser.js";

/** Debian's Chromium without windows. The full browser takes seconds to draw a window's controls for each journey. */
export const HEADLESS_SHELL = "/usr/bin/chromium-headless-shell";

/** Undefined when the machine has no browser, and Playwright's own download is to be used. */
export function browserForJourneys() {
  return process.env.CHROMIUM_PATH || (existsSync(HEADLESS_SHELL) ? HEADLESS_SHELL : findBrowser());
}
