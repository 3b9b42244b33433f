import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { check, readCases } from "./cases.mjs";
import { openCommand } from "./command.mjs";

// Each step is a process, and some cases order their replies by a delay, so a busy machine must not be made busier.
vi.setConfig({ maxConcurrency: 2, testTimeout: 120_000 });

const teamwright = openCommand([process.execPath, join(import.meta.dirname, "../bin/teamwright.js")]);

for (const { name, testCase } of await readCases(join(import.meta.dirname, "cases"))) {
  test.concurrent(`${name}: ${testCase.about}`, async () => {
    await expect(check(testCase, [teamwright])).resolves.toBeUndefined();
  });
}
