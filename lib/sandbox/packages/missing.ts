import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { currentSandbox } from "../choose";
import { packagesFolder } from "../folders";
import type { Requirement } from "./requirements";

async function holds(library: string, module: string): Promise<boolean> {
  const parents = module.split(".");
  const name = parents.pop();
  const entries = await readdir(join(library, ...parents)).catch(() => []);
  return entries.some((entry) => entry.replace(/\.py$|(\.[\w-]+)?\.so$/, "") === name);
}

/** The packages that sandboxed code could not import. It looks at folders, and imports nothing. */
export async function missingPackages(requirements: Requirement[], appdir: string): Promise<string[]> {
  if (!requirements.length) return [];
  const { python } = await currentSandbox();
  const libraries = [packagesFolder(appdir, python), ...python.libraries];
  const missing = new Set<string>();
  for (const { module, package: name } of requirements) {
    const found = await Promise.all(libraries.map((library) => holds(library, module)));
    if (!found.includes(true)) missing.add(name);
  }
  return [...missing];
}
