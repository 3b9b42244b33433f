import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** @param {string} folder */
function licenceOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const reference = `By ${author?.name ?? author ?? "its authors"}, under https://spdx.org/licenses/${license}.html`;
  return `===== ${name} ${version} (${license}) =====\n\n${texts.join("\n\n") || reference}`;
}

/**
 * The notices that must go with a copy of the packages that these files belong to.
 * @param {string[]} files
 */
export function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return `The files in this folder hold code from these packages.\n\n${[...folders].sort().map(licenceOf).join("\n\n")}\n`;
}
