import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { temporaryAppdir } from "@/testing/embedding";
import { filesHolding } from "@/testing/files";
import { LocalWorkspaces } from "./local";

test("an attachment has its name only once it is whole, and a full disk leaves nothing of its message", async () => {
  const appdir = temporaryAppdir(onTestFinished);
  let halfWay;
  async function* bytes() {
    yield "first half";
    halfWay = filesHolding(appdir, "first half");
    throw Object.assign(new Error("Full."), { code: "ENOSPC" });
  }
  const adding = new LocalWorkspaces(appdir).addFiles("one", [
    { nameFor: () => "a.txt", bytes: Buffer.from("a whole file") },
    { nameFor: () => "b.txt", bytes: bytes() },
  ]);
  await expect(adding).rejects.toThrow("There is no room");
  expect(halfWay).toEqual([expect.not.stringContaining("sessions")]);
  expect([filesHolding(appdir, "first half"), readdirSync(appdir)]).toEqual([[], ["sessions"]]);
  expect(filesHolding(appdir, "a whole file")).toEqual([]);
});
