import { availableParallelism } from "node:os";
import { configDefaults, defineConfig } from "vitest/config";
import { NO_POSTGRES, postgresPrograms } from "./testing/postgres.ts";
import { SlowFirstSequencer } from "./testing/slow-first.ts";

/** Test files that have `word` as a folder, as their name, or between dots in their name. */
const named = (word) => [`**/${word}/**/*.test.ts`, `**/?(*.)${word}.test.ts`];

const OPENS_STUDIO = ["lib/{api,runs,server}/**/*.test.ts", ...named("studio")];
const ONLY_SQLITE = named("sqlite");
const ONLY_POSTGRES = named("postgres");
const COMPONENTS = "{app,components}/**/*.test.ts";
const SWEEPS = named("sweep");

const project = (name, include, exclude, options = {}) => ({
  extends: true,
  test: { name, include, exclude: [...configDefaults.exclude, "{.next,.venv,dist}/**", ...exclude], ...options },
});
const withPostgres = { globalSetup: "testing/shared-postgres.ts", setupFiles: ["testing/use-postgres.ts"] };

/** `npm test` runs the projects named `main*`, and `npm run test:extra` those named `extra*`. */
const projects = [
  project("main", ["**/*.test.ts"], [COMPONENTS, ...ONLY_POSTGRES, ...SWEEPS]),
  // Only these may call `vi.mock`, whose effect lasts as long as the process.
  project("main-components", [COMPONENTS], SWEEPS, { isolate: true }),
  project("extra-sweeps", SWEEPS, []),
  project("extra-pyodide", named("sandboxes"), [], { env: { TEST_SANDBOX: "pyodide" } }),
];
if (process.env.CI || postgresPrograms()) {
  projects.push(project("extra-postgres", [...OPENS_STUDIO, ...ONLY_POSTGRES], ONLY_SQLITE, withPostgres));
} else console.warn(`The tests on PostgreSQL are skipped. ${NO_POSTGRES}`);

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    projects,
    globalSetup: "testing/build-lib.ts",
    // Files share a process, so that packages load once. `reset-process.ts` keeps them from affecting each other.
    isolate: false,
    setupFiles: ["testing/clean-environment.ts", "testing/reset-process.ts"],
    // There are more workers than cores because many tests wait for a lease, a lock or a timeout.
    maxWorkers: availableParallelism() + 2,
    sequence: { sequencer: SlowFirstSequencer },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
