import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{app,components,conformance,db,lib}/**/*.test.ts"],
    globalSetup: "testing/build-lib.ts",
    setupFiles: ["testing/clean-environment.ts"],
    testTimeout: 30_000,
  },
});
