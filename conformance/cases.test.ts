import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { isComponent } from "@/lib/config/component";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { neededInstalls } from "@/lib/tools/python/packages";
import { runMain } from "@/testing/main-in-process";
import { check, readCases } from "./cases.mjs";

vi.setConfig({ testTimeout: 120_000 });

const appdir = mkdtempSync(join(tmpdir(), "teamwright-conformance-"));
afterAll(() => rmSync(appdir, { recursive: true, force: true }));

// `.ci/check-package` plays the same cases against the installed command, with a process for each step.
const teamwright = {
  async run(args, stdin) {
    const { status, ...output } = await runMain([...args, "--appdir", appdir], stdin);
    return { exit: status, ...output };
  },
};

for (const { name, testCase } of await readCases(join(import.meta.dirname, "cases"))) {
  test(`${name}: ${testCase.about}`, async ({ skip }) => {
    const [install] = isComponent(testCase.config) ? await neededInstalls(testCase.config, appdir) : [];
    if (install && !process.env.CI) skip(`It would ${describeConsentItem(install)}, which takes the network.`);
    await expect(check(testCase, [teamwright])).resolves.toBeUndefined();
  });
}
