import { hash } from "node:crypto";
import { mkdir, realpath, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileOfModule, type PythonModules } from "@/lib/config/python-modules";
import { makeScratch } from "@/lib/files/scratch";

/** A team's Python modules as files. */
export interface ModulesFolder {
  path: string;
  isStateless: true;
  close(): Promise<void>;
}

export function versionOf(modules: PythonModules): string {
  return hash("sha256", JSON.stringify([...modules]));
}

export async function writeModules(modules: PythonModules): Promise<ModulesFolder> {
  const { folder, remove } = makeScratch();
  try {
    for (const [name, source] of modules) {
      const file = join(folder, fileOfModule(name, modules));
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, source);
    }
    return { path: await realpath(folder), isStateless: true, close: async () => remove() };
  } catch (error) {
    remove();
    throw error;
  }
}
