// Gets a browser for the tests if the machine has none: from apt where we may use it, else Playwright's own.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { HEADLESS_SHELL } from "../e2e/browser.js";
import { findBrowser } from "../lib/browser/find-browser.js";

/**
 * @param {string} command
 * @param {string[]} args
 */
function succeeds(command, args) {
  return (
    spawnSync(command, args, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } })
      .status === 0
  );
}

/** @param {string} name */
function installWithApt(name) {
  /** @param {string[]} args */
  const apt = (args) =>
    process.getuid?.() === 0 ? succeeds("apt-get", args) : succeeds("sudo", ["-n", "apt-get", ...args]);
  return existsSync("/usr/bin/apt-get") && apt(["update", "-qq"]) && apt(["install", "-y", "-qq", name]);
}

if (!findBrowser() && !existsSync(chromium.executablePath())) {
  console.error("Installing Chromium for the browser tests.");
  if (
    !(installWithApt("chromium") && findBrowser()) &&
    !succeeds(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"])
  ) {
    console.error("No browser could be installed; install Chrome or Chromium, or name one in CHROMIUM_PATH.");
    process.exit(1);
  }
}

// Installing the shell may upgrade Chromium, so that is done only in CI and as root, as in a container.
if (findBrowser() === "/usr/bin/chromium" && !existsSync(HEADLESS_SHELL)) {
  const mayInstall = process.env.CI || process.getuid?.() === 0;
  if (!(mayInstall && installWithApt("chromium-headless-shell")))
    console.error("The journeys run faster with Debian's package chromium-headless-shell.");
}
