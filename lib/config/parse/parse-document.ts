import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { MAX_FILE_BYTES } from "./limits";
import { type Parsed, recordSpellings } from "./numbers";
import { parseJson } from "./parse-json";
import { parseYaml } from "./parse-yaml";
import type { Source } from "./syntax-error";

/** One kind of line end, and blank lines for the code fence that text copied from a chat has, so lines keep their numbers. */
export function tidy(text: string): string {
  const lines = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const isFenced = lines.trimStart().startsWith("```") && lines.trimEnd().endsWith("\n```");
  return isFenced ? lines.trimEnd().slice(0, -3).replace(/```.*/, "") : lines;
}

/** The name decides; where it does not say, or a `.json` file opens as only YAML can, the text does. */
function parse(source: Source): Parsed {
  if (/\.ya?ml$/i.test(source.name)) return parseYaml(source);
  const opensAsYaml = /^\s*(#|---|- |[\w-]+:\s)/.test(source.text);
  return opensAsYaml ? parseYaml(source) : parseJson(source);
}

export function assertFileSize(size: number, name: string, maxBytes: number): void {
  if (size <= maxBytes) return;
  throw new TeamwrightError(
    "too_large",
    `${name} is larger than ${maxBytes / 1024 / 1024} MB; check that it is the right file.`,
  );
}

/** The value in JSON or YAML text. `name` is the file's name or path, or says where else the text is from. */
export function parseDocument(text: string, name: string, maxBytes = MAX_FILE_BYTES): Json {
  assertFileSize(text.length, name, maxBytes);
  if (!text.trim()) throw new TeamwrightError("invalid_file", `${name} is empty; save the team to it again.`);
  return recordSpellings(parse({ text: tidy(text), name }), name);
}
