import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{app,components,conformance,db,lib}/**/*.test.ts"],
    globalSetup: "testing/build-lib.ts",
    setupFiles: ["testing/clean-environment.ts"],
    // Vitest would take one worker on two cores, and these tests mostly wait for other processes.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
