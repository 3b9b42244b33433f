import { defineConfig } from "@playwright/test";
import { findBrowser } from "./lib/browser/find-browser.js";
import "./testing/clean-environment";

export default defineConfig({
  testDir: "e2e",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    trace: "retain-on-failure",
    // Playwright's own download is used when the machine has no browser.
    launchOptions: { executablePath: findBrowser() },
  },
});
