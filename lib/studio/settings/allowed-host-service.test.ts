import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { newDatabaseUri } from "@/testing/databases";
import { openStudio } from "../studio";

async function open(options) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const studio = await openStudio({ appdir, databaseUri: await newDatabaseUri(), ...options });
  onTestFinished(async () => {
    await studio.close();
    rmSync(appdir, { recursive: true });
    vi.unstubAllEnvs();
  });
  return studio;
}

test("a host is let through from when it is added until it is removed", async () => {
  const { allowedHosts, guard } = await open();
  const admit = () => guard.admit(new URL("http://127.0.0.1:9000/"));
  await expect(admit()).rejects.toThrow("allowed hosts in the studio");
  expect(await allowedHosts.add("http://127.0.0.1:9000/docs")).toBe("127.0.0.1:9000");
  expect(await admit()).toEqual({ addresses: ["127.0.0.1"] });
  await allowedHosts.remove("127.0.0.1:9000");
  await expect(admit()).rejects.toThrow("refused");
});

test("the list holds each host once, with where it was allowed", async () => {
  vi.stubEnv("TEAMWRIGHT_ALLOW_HOSTS", "wiki.test");
  const { allowedHosts } = await open();
  for (const entry of ["Docs.test", "docs.test", "wiki.test"]) await allowedHosts.add(entry);
  await expect(allowedHosts.add("two words")).rejects.toMatchObject({ code: "bad_request" });
  expect(await allowedHosts.list()).toEqual([
    { host: "wiki.test", source: "environment" },
    { host: "docs.test", source: "studio" },
  ]);
});

test("adding the studio's own address does not open it", async () => {
  const { allowedHosts, guard } = await open({ ownAddress: { port: 9000 } });
  await allowedHosts.add("127.0.0.1:9000");
  await expect(guard.admit(new URL("http://127.0.0.1:9000/"))).rejects.toThrow("Teamwright itself");
});
