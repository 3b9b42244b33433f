import { mkdirSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { packageRoot } from "@/lib/package-root";
import type { PythonBuild } from "./sandbox";

/** The files that we ship to run inside a sandbox. */
export function runtimeFolder(): string {
  return join(packageRoot(), "lib", "sandbox", "runtime");
}

/** The packages installed for this build of Python. Made now, so that a process that is running sees later installs. */
export function packagesFolder(appdir: string, python: PythonBuild): string {
  const folder = join(appdir, "python", python.tag);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return realpathSync(folder);
}

/** A folder counts as within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
