// Test files run one after another in a process. Each gets the project's modules anew, with empty caches, and leaves
// no mock, variable or plugin behind. Only packages stay loaded.
import { afterAll, vi } from "vitest";

const environment = { ...process.env };

vi.resetModules();

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  Object.assign(process.env, environment);
  for (const key of Object.getOwnPropertySymbols(globalThis)) {
    if (key.description?.startsWith("teamwright.")) delete globalThis[key];
  }
});
