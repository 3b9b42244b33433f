import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { decodeText } from "../parse/decode-text";
import { MAX_FILE_BYTES } from "../parse/limits";
import { type Parsed, recordSpellings } from "../parse/numbers";
import { parseJson } from "../parse/parse-json";
import { parseYaml } from "../parse/parse-yaml";
import type { Source } from "../parse/syntax-error";

export { MAX_FILE_BYTES };

/** One kind of line end, and blank lines for the code fence that text copied from a chat has, so lines keep their numbers. */
function tidy(text: string): string {
  const lines = text.replace(/\r\n?/g, "\n");
  const isFenced = lines.trimStart().startsWith("```") && lines.trimEnd().endsWith("\n```");
  return isFenced ? lines.trimEnd().slice(0, -3).replace(/```.*/, "") : lines;
}

/** The name decides; where it does not say, or a `.json` file opens as only YAML can, the text does. */
function parse(source: Source): Parsed {
  if (/\.ya?ml$/i.test(source.name)) return parseYaml(source);
  const opensAsYaml = /^\s*(#|---|- |[\w-]+:\s)/.test(source.text);
  return opensAsYaml ? parseYaml(source) : parseJson(source);
}

/** The value in a JSON or YAML file, and what had to be assumed to read it. `name` is the file's name or path. */
export function readDocument(
  bytes: Uint8Array,
  name: string,
  maxBytes = MAX_FILE_BYTES,
): { value: Json; notes: string[] } {
  if (bytes.length > maxBytes) {
    throw new TeamwrightError(
      "too_large",
      `${name} is larger than ${maxBytes / 1024 / 1024} MB; check that it is the right file.`,
    );
  }
  const { text, assumed } = decodeText(bytes, name);
  if (!text.trim()) throw new TeamwrightError("invalid_file", `${name} is empty; save the team to it again.`);
  const notes = assumed
    ? [
        `The file is not valid UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8 and open it again.`,
      ]
    : [];
  return { value: recordSpellings(parse({ text: tidy(text), name }), name), notes };
}
