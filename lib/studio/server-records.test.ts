// `admit` connects to nothing.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { recordedServers } from "./server-records";
import { openStudio } from "./studio";

function dataFolder() {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(appdir, { recursive: true }));
  return appdir;
}

test("a process without a port refuses the studio of its data folder for as long as that serves", async () => {
  const appdir = dataFolder();
  const portless = await openStudio({ appdir });
  onTestFinished(() => portless.close());
  await portless.allowedHosts.add("127.0.0.1");
  const admit = () => portless.guard.admit(new URL("http://127.0.0.1:9000/"));
  const server = await openStudio({ appdir, ownAddress: { port: 9000 } });
  await expect(admit()).rejects.toThrow("Teamwright itself");
  await server.close();
  expect(await admit()).toEqual({ addresses: ["127.0.0.1"] });
});

test("the record of a process that has ended, and one that cannot be read, are left out", async () => {
  const folder = join(dataFolder(), "servers");
  mkdirSync(folder);
  const { pid } = spawnSync(process.execPath, ["--version"]);
  writeFileSync(join(folder, "1.json"), JSON.stringify({ pid, port: 1 }));
  writeFileSync(join(folder, "2.json"), "{");
  writeFileSync(
    join(folder, "3.json"),
    JSON.stringify({ pid: process.pid, port: 3, publicUrl: "https://studio.test" }),
  );
  expect(await recordedServers(join(folder, ".."))).toMatchObject([
    { port: 3, publicUrl: new URL("https://studio.test") },
  ]);
});
