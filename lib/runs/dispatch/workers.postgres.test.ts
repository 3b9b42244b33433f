import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { newDatabaseUri } from "@/testing/databases";

test("a web process knows whether a worker is running", async () => {
  const options = { appdir: mkdtempSync(join(tmpdir(), "teamwright-")), databaseUri: await newDatabaseUri() };
  const web = await openStudio(options);
  onTestFinished(async () => {
    await web.close();
    rmSync(options.appdir, { recursive: true });
  });
  expect(await web.runs.countWorkers()).toBe(0);
  const worker = await openStudio({ ...options, executesRuns: true });
  expect(await web.runs.countWorkers()).toBe(1);
  await worker.close();
  await expect.poll(() => web.runs.countWorkers()).toBe(0);
});
