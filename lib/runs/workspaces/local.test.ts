import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { copyFolder } from "./copy-folder";
import { LocalWorkspaces, sessionHome } from "./local";

/** A session whose code has left a file in a folder, and a link to a file outside. */
function withLink() {
  const appdir = fs.mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => fs.rmSync(appdir, { recursive: true }));
  const at = (session, path) => join(sessionHome(appdir, session), "work", path);
  const outside = join(appdir, "outside.txt");
  fs.writeFileSync(outside, "private");
  fs.mkdirSync(at("one", "data"), { recursive: true });
  fs.writeFileSync(at("one", "data/notes.txt"), "kept");
  fs.symlinkSync(outside, at("one", "link-1"));
  return { workspaces: new LocalWorkspaces(appdir), at, outside };
}

test("a link is neither read nor written through", async () => {
  const { workspaces, outside } = withLink();
  const file = { nameFor: (attempt) => `link-${attempt}`, bytes: Buffer.from("private") };
  expect(await workspaces.addFiles("one", [file])).toEqual(["link-2"]);
  expect(await workspaces.addFiles("one", [{ ...file, bytes: Buffer.from("new") }])).toEqual(["link-3"]);
  expect(fs.readFileSync(outside, "utf8")).toBe("private");
  for (const path of ["link-1", outside]) expect(await workspaces.readFile("one", path)).toBeUndefined();
});

test("a fork has the files, and links as links, when the original is gone", async () => {
  const { workspaces, at } = withLink();
  await workspaces.copyHome("one", "two");
  await workspaces.remove("one");
  expect(fs.existsSync(at("one", ".."))).toBe(false);
  expect(String(await workspaces.readFile("two", "data/notes.txt"))).toBe("kept");
  expect(fs.lstatSync(at("two", "link-1")).isSymbolicLink()).toBe(true);
});

test("a folder that has gone by the time that it is listed is copied as nothing", async () => {
  const { at, outside } = withLink();
  await copyFolder(outside, at("two", ""));
  expect(fs.existsSync(at("two", ""))).toBe(false);
});
