// The modules that code finds without a package: those that its team carries, and those in its granted folder.
import type { Dirent } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { type PythonModules, topLevelName } from "@/lib/config/python-modules";

/** The sources of the module or package with this top-level name, if it is a local one. */
export type FindLocal = (name: string) => Promise<string[] | undefined>;

const MOST_FOLDERS = 20;
const MOST_FILES = 50;
const LARGEST_FILE_BYTES = 1_000_000;

export function carriedModules(modules: PythonModules): FindLocal {
  const byPackage = new Map<string, string[]>();
  for (const [name, source] of modules) {
    const top = topLevelName(name);
    byPackage.set(top, [...(byPackage.get(top) ?? []), source]);
  }
  return async (name) => byPackage.get(name);
}

const entriesOf = (folder: string): Promise<Dirent[]> => readdir(folder, { withFileTypes: true }).catch(() => []);

async function sourceOf(file: string): Promise<string> {
  const status = await stat(file).catch(() => undefined);
  return status?.isFile() && status.size <= LARGEST_FILE_BYTES ? readFile(file, "utf8").catch(() => "") : "";
}

/** By a top-level name, the files and folders that it may stand for. Code may add any folder that it names to its path. */
async function candidatesIn(granted: string, code: string): Promise<Map<string, string[]>> {
  const words = new Set(code.split(/[^\p{L}\p{N}_.-]+/u));
  const [folders, candidates] = [[granted], new Map<string, string[]>()];
  for (const folder of folders) {
    for (const entry of await entriesOf(folder)) {
      const [path, name] = [join(folder, entry.name), entry.name.replace(/\.pyc?$|(\.[\w-]+)?\.so$/, "")];
      candidates.set(name, [...(candidates.get(name) ?? []), path]);
      if (entry.isDirectory() && words.has(entry.name) && folders.length < MOST_FOLDERS) folders.push(path);
    }
  }
  return candidates;
}

/** A folder of data that happens to have a package's name holds no Python, and so is no module. */
async function pythonFilesAt(path: string): Promise<string[]> {
  if (/\.(pyc?|so)$/.test(path)) return [path];
  const files: string[] = [];
  const folders = [path];
  for (const folder of folders) {
    for (const entry of await entriesOf(folder)) {
      if (entry.name.endsWith(".py")) files.push(join(folder, entry.name));
      else if (entry.isDirectory() && folders.length < MOST_FOLDERS) folders.push(join(folder, entry.name));
    }
  }
  return files;
}

export function grantedModules(folder: string, code: string): FindLocal {
  let listing: Promise<Map<string, string[]>> | undefined;
  return async (name) => {
    listing ??= candidatesIn(folder, code);
    const files = (await Promise.all(((await listing).get(name) ?? []).map(pythonFilesAt))).flat();
    const sources = files.filter((file) => file.endsWith(".py")).slice(0, MOST_FILES);
    return files.length ? Promise.all(sources.map(sourceOf)) : undefined;
  };
}
