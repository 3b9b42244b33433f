import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SHARED = resolve("node_modules", ".cache", "teamwright-models");

/** Gives a data folder the one copy of the embedding model that all tests share. The first to need it fetches it. */
export function shareModel(appdir: string): string {
  mkdirSync(SHARED, { recursive: true });
  symlinkSync(SHARED, join(appdir, "models"), "junction");
  return appdir;
}

/** An empty data folder. `onEnd` is given the function that removes it. */
export function temporaryAppdir(onEnd: (remove: () => void) => void): string {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  onEnd(() => rmSync(appdir, { recursive: true, force: true }));
  return appdir;
}
