// Fails if folders that lie side by side import one another in a circle. Biome finds circles of files, but not these.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const IMPORT = /\b(?:from |import |import\()"(@\/[^"]+|\.[^"]*)"/g;

const sources = ["app", "components", "db", "lib"]
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`.replaceAll("\\", "/")))
  .filter((file) => /(?<!\.test)\.(tsx?|js)$/.test(file));
const folders = new Set(sources.map((file) => posix.dirname(file)));

/**
 * The folders on the way to a file. `db` is a layer among those of `lib`.
 * @param {string} folder
 */
const stepsTo = (folder) => folder.replace(/^db\b/, "lib/db").split("/");

/** For each folder, the folders beside it that it imports, each with one file that does. @type {Map<string, Map<string, string>>} */
const imports = new Map();
for (const file of sources) {
  for (const [, name = ""] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const target = name.startsWith("@/") ? name.slice(2) : posix.join(posix.dirname(file), name).replace(/\/$/, "");
    const [from, to] = [stepsTo(posix.dirname(file)), stepsTo(folders.has(target) ? target : posix.dirname(target))];
    const depth = from.findIndex((step, index) => step !== to[index]);
    // Pages draw components, and components call the pages' server action.
    if (depth < 1 || depth === to.length) continue;
    const [importer, imported] = [from.slice(0, depth + 1).join("/"), to.slice(0, depth + 1).join("/")];
    imports.set(importer, (imports.get(importer) ?? new Map()).set(imported, file));
  }
}

const checked = new Set();

/**
 * @param {string} folder
 * @param {string[]} path
 */
function check(folder, path) {
  if (path.includes(folder)) {
    const circle = [...path.slice(path.indexOf(folder)), folder];
    const steps = circle
      .slice(1)
      .map((next, index) => `  ${imports.get(circle[index] ?? "")?.get(next)} imports ${next}`);
    console.error(`These folders import one another; move what they share into a lower one:\n${steps.join("\n")}`);
    process.exitCode = 1;
  } else if (!checked.has(folder)) {
    checked.add(folder);
    for (const next of imports.get(folder)?.keys() ?? []) check(next, [...path, folder]);
  }
}

for (const folder of imports.keys()) check(folder, []);
