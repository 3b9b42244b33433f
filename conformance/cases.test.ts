import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { isComponent } from "@/lib/config/component";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { neededInstalls } from "@/lib/tools/python/packages";
import { check, readCases } from "./cases.mjs";
import { openCommand } from "./command.mjs";

// Each step is a process, and some cases order their replies by a delay, so a busy machine must not be made busier.
vi.setConfig({ maxConcurrency: 2, testTimeout: 120_000 });

const appdir = mkdtempSync(join(tmpdir(), "teamwright-conformance-"));
afterAll(() => rmSync(appdir, { recursive: true, force: true }));

const command = openCommand([process.execPath, join(import.meta.dirname, "../bin/teamwright.js")]);
const teamwright = { run: (args, stdin) => command.run([...args, "--appdir", appdir], stdin) };

for (const { name, testCase } of await readCases(join(import.meta.dirname, "cases"))) {
  test.concurrent(`${name}: ${testCase.about}`, async ({ skip }) => {
    const [install] = isComponent(testCase.config) ? await neededInstalls(testCase.config, appdir) : [];
    if (install && !process.env.CI) skip(`It would ${describeConsentItem(install)}, which takes the network.`);
    await expect(check(testCase, [teamwright])).resolves.toBeUndefined();
  });
}
