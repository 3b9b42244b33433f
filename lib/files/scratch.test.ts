import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { temporaryFile } from "@/testing/files";
import { sweepScratch, withScratch } from "./scratch";
import { placeIfFree } from "./write-whole";

test("a sweep takes only the folders whose process is gone", async () => {
  const parent = dirname(temporaryFile("{}"));
  await withScratch(parent, async (own) => {
    const [, machine] = basename(own).split("-");
    const named = (host, pid) => `teamwright-${host}-${pid}-1-abcdef`;
    const kept = [named(machine, process.ppid), named("000000", 1), "teamwright-abcdef"];
    const old = named("000000", 2);
    for (const name of [...kept, old, named(machine, 2 ** 30), named(machine, process.pid)])
      mkdirSync(join(parent, name));
    utimesSync(join(parent, old), 0, 0);
    sweepScratch(parent);
    expect(readdirSync(parent).sort()).toEqual([...kept, basename(own), "team.json"].sort());
  });
});

test("a draft never replaces a file whose name is taken, and is gone afterwards", async () => {
  const file = temporaryFile("old");
  const [parent, other] = [dirname(file), `${file}.2`];
  const placed = await withScratch(parent, (folder) => {
    writeFileSync(join(folder, "draft"), "new");
    return Promise.all([file, other].map((path) => placeIfFree(join(folder, "draft"), path)));
  });
  expect(placed).toEqual([false, true]);
  expect(readdirSync(parent).map((name) => readFileSync(join(parent, name), "utf8"))).toEqual(["old", "new"]);
});

test("a program's own listener has a signal to itself, and the work goes on", async () => {
  // Test files share a process, so earlier ones may have left listeners.
  const others = process.listeners("SIGHUP");
  process.removeAllListeners("SIGHUP");
  onTestFinished(() => {
    for (const listener of others) process.on("SIGHUP", listener);
  });
  await withScratch(dirname(temporaryFile("")), async (folder) => {
    const seen = new Promise((resolve) => process.once("SIGHUP", () => resolve(process.listenerCount("SIGHUP"))));
    process.emit("SIGHUP", "SIGHUP");
    expect(await seen).toBe(0);
    await expect.poll(() => process.listenerCount("SIGHUP")).toBe(1);
    expect(readdirSync(folder)).toEqual([]);
  });
  expect(process.listenerCount("SIGHUP")).toBe(0);
});
