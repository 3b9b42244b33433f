import { decodeText } from "@/lib/base/decode-text";
import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { MAX_FILE_BYTES } from "../parse/limits";
import { assertFileSize, parseDocument } from "../parse/parse-document";

export { MAX_FILE_BYTES };

const OTHER_FORMATS: [start: string, problem: string][] = [
  [
    "SQLite format 3\0",
    "is a SQLite database, not a team file; if it is AutoGen Studio's, bring its teams over with `teamwright import`",
  ],
  ["PK\x03\x04", "is a zip archive; unpack it and open the JSON or YAML file inside"],
  ["\x1f\x8b", "is compressed with gzip; unpack it and open the JSON or YAML file inside"],
];

export interface DocumentContent {
  value: Json;
  /** What had to be assumed to read it. */
  notes: string[];
}

/** What a JSON or YAML file holds. `name` is the file's name or path. */
export function readDocument(bytes: Uint8Array, name: string, maxBytes = MAX_FILE_BYTES): DocumentContent {
  assertFileSize(bytes.length, name, maxBytes);
  const [, problem] =
    OTHER_FORMATS.find(([start]) => String.fromCharCode(...bytes.subarray(0, start.length)) === start) ?? [];
  if (problem) throw new TeamwrightError("invalid_file", `${name} ${problem}.`);
  const { text, assumed } = decodeText(bytes);
  if (text.includes("\0"))
    throw new TeamwrightError(
      "invalid_file",
      `${name} is not a text file, or is damaged; choose a JSON or YAML file, saved as UTF-8.`,
    );
  const notes = assumed
    ? [
        `The file is not valid UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8 and open it again.`,
      ]
    : [];
  return { value: parseDocument(text, name, maxBytes), notes };
}
