import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { NO_POSTGRES, postgresPrograms } from "./testing/postgres.ts";

const root = import.meta.dirname;
const all = ["app", "components", "conformance", "db", "lib"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith(".test.ts"));
const needsPostgres = (file) => /[/\\.]postgres[/\\.]/.test(file);
const isOfSqlite = (file) => /[/\\.]sqlite[/\\.]/.test(file);
const opensStudio = (file) =>
  /testing\/(open-studio|open-api|databases)"|new StudioProcess/.test(readFileSync(join(root, file), "utf8"));

const sqlite = { extends: true, test: { name: "sqlite", include: all.filter((file) => !needsPostgres(file)) } };
/** Every test that opens a studio runs again, with a web side and a worker. */
const postgres = {
  extends: true,
  test: {
    name: "postgres",
    include: all.filter((file) => needsPostgres(file) || (opensStudio(file) && !isOfSqlite(file))),
    globalSetup: "testing/shared-postgres.ts",
    setupFiles: ["testing/use-postgres.ts"],
  },
};

const hasPostgres = Boolean(process.env.CI || postgresPrograms());
if (!hasPostgres) console.warn(`The tests on PostgreSQL are skipped. ${NO_POSTGRES}`);

export default defineConfig({
  resolve: { alias: { "@": root } },
  test: {
    projects: hasPostgres ? [sqlite, postgres] : [sqlite],
    globalSetup: "testing/build-lib.ts",
    setupFiles: ["testing/clean-environment.ts"],
    // Vitest would take one worker on two cores, and these tests mostly wait for other processes.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
