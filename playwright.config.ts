import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { browserForJourneys } from "./e2e/browser.js";
import "./testing/clean-environment";

export default defineConfig({
  testDir: "e2e",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // Each journey has its own studio, data folder and model server.
  fullyParallel: true,
  workers: Math.max(2, Math.floor(availableParallelism() / 2)),
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    // Recording a trace slows every journey. Add `--trace on` to look into one.
    screenshot: "only-on-failure",
    // Emulating a graphics card costs far more than drawing without one.
    launchOptions: { executablePath: browserForJourneys(), args: ["--disable-gpu", "--disable-software-rasterizer"] },
  },
});
