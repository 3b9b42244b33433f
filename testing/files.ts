import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A text as it is, and any other value as JSON. */
export function bytesOf(content) {
  return new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content));
}

/** The path of a file that lasts until the test ends. */
export function temporaryFile(content, name = "team.json") {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), bytesOf(content));
  return join(folder, name);
}

/** The files in and below `folder` whose bytes hold `text`. */
export function filesHolding(folder, text) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile() && readFileSync(path).includes(text));
}
